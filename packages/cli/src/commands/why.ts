import { alsoProvides } from '@adaptree/interface';
import { IRoot } from '@adaptree/location';
import { defineAcl, entriesAt, explain, permissionsOf, system } from '@adaptree/security';
import type { Caller, Entry, PlacedEntry, Principal } from '@adaptree/security';
import type { Inspector } from '@adaptree/store';
import { Node } from '@adaptree/tree';
import type { Command } from '../calling/command.js';
import { UsageError } from '../terminal/errors.js';
import { tell } from '../terminal/output.js';

/** The answer depends on the lists alone, so plain nodes with the same names and lists stand in for the stored ones. */
async function standInsAlong(inspector: Inspector, path: string): Promise<Map<object, string>> {
  const paths = new Map<object, string>();
  let parent: Node | undefined;
  for (const stored of await inspector.along(path)) {
    const node = new Node();
    if (parent) parent.set(stored.name, node);
    else alsoProvides(node, IRoot);
    for (const { id, entries } of await inspector.acls(stored)) defineAcl(id, { replace: true }).set(node, entries);
    paths.set(node, stored.path);
    parent = node;
  }
  return paths;
}

function isAboutOthers(principal: Principal, caller: Caller): boolean {
  if (principal.kind === 'user') return principal.id !== caller.id;
  if (principal.kind === 'group') return !caller.groups?.includes(principal.id);
  return principal.kind === 'authenticated' && caller.id === undefined;
}

function rolesThatCount(entry: Entry, caller: Caller): string[] {
  if ('principal' in entry && isAboutOthers(entry.principal, caller)) return [];
  const named = 'other' in entry ? [entry.permission] : entry.permissions;
  return named.flatMap((each) => (each.kind === 'role' ? each.id : []));
}

/** Only the program knows what a role stands for, and an answer without that could be wrong. */
function refuseRoles(node: object, caller: Caller): void {
  const [role] = entriesAt(node).flatMap(({ entry }) => rolesThatCount(entry, caller));
  if (role !== undefined) throw new UsageError(`why needs --app FILE here, for the role ${JSON.stringify(role)}.`);
}

export const why: Command = {
  name: 'why',
  operands: ['PATH', 'PERMISSION'],
  flags: {
    user: { value: 'ID', help: "The caller's id. Without it the caller is anonymous." },
    group: { value: 'ID', isRepeated: true, help: 'A group of the caller. It may be repeated.' },
  },
  help: 'Explain why a caller has a permission, or lacks it.',
  async run({ operands, flags, app, open, answer }) {
    const [path, permission] = operands as [string, string];
    const id = flags.get('user');
    const caller = { ...(id !== undefined && { id }), groups: flags.all('group') };
    const paths = await (await open()).inspect((inspector) => standInsAlong(inspector, path));
    const node = [...paths.keys()].at(-1)!;
    if (!app) refuseRoles(node, caller);
    else if (!permissionsOf(system, node).some((each) => each.id === permission)) {
      tell(`The module of --app defines no permission ${JSON.stringify(permission)}.`);
    }

    const explanation = explain(caller, { kind: 'permission', id: permission }, node);
    const placed = (at: PlacedEntry | undefined): object | undefined =>
      at && { entry: at.entry, list: at.list, path: paths.get(at.node) };
    const steps = explanation.steps.map((step) => ({
      permission: step.permission.id,
      path: paths.get(step.node),
      granted: step.granted,
      requiredBy: placed(step.requiredBy),
      decidedBy: placed(step.decidedBy),
      passed: step.passed.map(placed),
    }));
    const { allowed, decidedBy } = explanation;
    await answer({ allowed, decidedBy: placed(decidedBy), steps }, String(explanation).split('\n'));
  },
};
