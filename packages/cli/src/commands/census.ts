import type { Census, CensusEntry, VersionedCensusEntry } from '@adaptree/store';
import type { Command } from '../calling/command.js';
import { signal } from '../terminal/ending.js';
import { showProgress } from '../terminal/progress.js';
import { counted, table } from '../terminal/text.js';

type Entry = CensusEntry & Partial<VersionedCensusEntry>;

function remarkOn({ isKnown, isOutdated }: Entry): string {
  if (!isKnown) return 'unknown';
  return isOutdated ? 'outdated' : '';
}

/** Without the program every class is unknown, which says nothing. */
function linesOf(census: Census, hasApp: boolean): string[] {
  const { types, annotations, markers, valueTypes, acls } = census;
  const kinds = { type: types, annotation: annotations, marker: markers, 'value type': valueTypes, list: acls };
  const rows = Object.entries<readonly Entry[]>(kinds).flatMap(([kind, entries]) =>
    entries.map((entry) => [
      kind,
      entry.id,
      String(entry.version ?? ''),
      String(entry.count),
      hasApp ? remarkOn(entry) : '',
    ]),
  );
  return [
    `${counted(census.nodes, 'node')}, ${counted(census.revisions, 'earlier revision')}, ${census.damaged} damaged`,
    ...table([['kind', 'id', 'version', 'records'], ...rows]),
  ];
}

export const census: Command = {
  name: 'census',
  help: 'Count the records by type and version. With --app, mark the outdated.',
  async run({ app, open, answer }) {
    const result = await (await open()).census({ signal, onProgress: showProgress });
    await answer(result, linesOf(result, app !== undefined));
  },
};
