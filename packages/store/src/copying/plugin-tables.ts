import { abridge, describe } from '@adaptree/interface/internal';
import type { Connection } from '../engines/engine.js';
import { quoted } from '../engines/table-access.js';
import { StoreError } from '../errors.js';
import { findNamed, spellingAmong } from '../plugin-tables/names.js';
import { updateTables } from '../plugin-tables/updating.js';
import type { Layout } from '../tables/layout.js';
import { ownTablesOf } from '../tables/own-tables.js';
import type { StoredTable } from '../tables/settings.js';
import type { TableDefinition } from '../types.js';
import { copyTable } from './table.js';

/** The program's tables, with the columns of ids that the database goes by. */
export function tablesToCopy({ label, settings }: Layout, definitions: readonly TableDefinition[]): TableDefinition[] {
  return definitions.map((table) => {
    const stored = findNamed(settings.tables ?? [], table.name);
    if (stored?.steps === table.steps.length)
      return { ...table, node: stored.node, references: stored.references ?? [] };
    const problem = `The table ${describe(table.name)} has had ${stored?.steps ?? 0} steps in ${label}`;
    const advice = 'Copy it with the version that knows them all.';
    throw new StoreError(`${problem}, and this program knows ${table.steps.length}. ${advice}`);
  });
}

export function refuseOtherTables(layout: Layout, names: readonly string[], copied: readonly TableDefinition[]): void {
  const known = [...ownTablesOf(layout.format), ...copied].map(({ name }) => spellingAmong(names, name));
  const others = names.filter((name) => !known.includes(name));
  if (others.length === 0) return;
  throw new StoreError(
    `${layout.label} has other tables, which would not be copied: ${abridge(others.join(', '))}. ` +
      'List them in the option `tables`, or copy them yourself and pass ignoreOtherTables: true.',
  );
}

/** Runs the steps in the target, and puts the source's rows in the place of any that they made. Gives the target's notes. */
export async function copyPluginTables(
  from: Connection,
  to: Connection,
  tables: readonly TableDefinition[],
  notesBefore: readonly StoredTable[],
): Promise<StoredTable[]> {
  const notes = await updateTables(to, tables, notesBefore);
  const [sourceNames, targetNames] = [await from.tableNames(), await to.tableNames()];
  const pairs = tables.flatMap(({ name }) => {
    const [source, target] = [spellingAmong(sourceNames, name), spellingAmong(targetNames, name)];
    // Its last step may have dropped it.
    if (source === undefined) return [];
    if (target !== undefined) return { source, target };
    throw new StoreError(`The steps of the table ${describe(name)} do not make it in the target. Add one that does.`);
  });
  // A later table may have a foreign key into an earlier one.
  for (const { target } of pairs.toReversed()) await to.queryForPlugin(`DELETE FROM ${quoted(target)}`, []);
  for (const { source, target } of pairs) await copyTable(from, source, to, target);
  return notes;
}
