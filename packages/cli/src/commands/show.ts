import type { Entry, Grantable, Principal } from '@adaptree/security';
import type { StoredAcl } from '@adaptree/store';
import type { Command } from '../calling/command.js';
import { table } from '../terminal/text.js';

function nameOf(named: Grantable | Principal): string {
  if (named.kind === 'all') return 'allPermissions';
  if (named.id === undefined) return named.kind;
  return `${named.kind === 'permission' ? '' : `${named.kind} `}${JSON.stringify(named.id)}`;
}

function argumentsOf(entry: Entry): readonly (Grantable | Principal)[] {
  if ('other' in entry) return [entry.permission, entry.other];
  return 'principal' in entry ? [entry.principal, ...entry.permissions] : entry.permissions;
}

function linesOfList({ id, copied, entries }: StoredAcl): string[] {
  const lines = entries.map((entry) => `  ${entry.kind}(${argumentsOf(entry).map(nameOf).join(', ')})`);
  return [`list ${id}${copied ? '' : ' (not copied)'}`, ...lines];
}

/** A damaged record stays the text that it is. */
function parsed(record: string): unknown {
  try {
    return JSON.parse(record);
  } catch {
    return record;
  }
}

export const show: Command = {
  name: 'show',
  operands: ['PATH'],
  help: "Show a node's id, revision, record and lists.",
  async run({ operands, open, answer }) {
    const store = await open();
    const { node, acls } = await store.inspect(async (inspector) => {
      const last = (await inspector.along(operands[0]!)).at(-1)!;
      return { node: last, acls: await inspector.acls(last) };
    });
    const { path, id, type, isSite, revision } = node;
    const record = parsed(node.record);
    await answer({ path, id, type, isSite, revision, record, acls }, [
      ...table([
        ['path', path],
        ['id', id],
        ['type', type ?? '(damaged)'],
        ['site', isSite ? 'yes' : 'no'],
        ['revision', String(revision)],
      ]),
      ...`record ${JSON.stringify(record, undefined, 2)}`.split('\n'),
      ...acls.flatMap(linesOfList),
    ]);
  },
};
