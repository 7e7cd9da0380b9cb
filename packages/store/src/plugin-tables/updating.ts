// Brings a database up to the program's definitions of tables, and notes what all processes must know of them.
import { InvalidArgumentError } from '@adaptree/interface';
import { describe } from '@adaptree/interface/internal';
import type { Connection } from '../engines/engine.js';
import type { SettingsChange } from '../set-up/set-up.js';
import type { StoredTable } from '../tables/settings.js';
import { findNamed, isSameName, spellingAmong } from './names.js';
import { runSteps } from './steps.js';
import type { TableDefinition } from '../types.js';

function idColumnsOf({ node, references = [] }: TableDefinition | StoredTable): string[] {
  return node === undefined ? [...references] : [node, ...references];
}

/**
 * Whether the program knows more of a table than the database does. A version with the same steps that names fewer
 * columns may be the older one, so it takes a step to forget a column.
 */
function isAhead(table: TableDefinition, stored: StoredTable | undefined): boolean {
  if (table.steps.length !== stored?.steps) return table.steps.length > (stored?.steps ?? 0);
  const hasOtherNode = table.node !== undefined && !isSameName(table.node, stored.node ?? '');
  return hasOtherNode || table.references.some((column) => !spellingAmong(stored.references ?? [], column));
}

/** One that was dropped by hand would fail every removal of a node. */
function isDangling(stored: StoredTable, tableNames: readonly string[]): boolean {
  return idColumnsOf(stored).length > 0 && !spellingAmong(tableNames, stored.name);
}

async function noteOf(connection: Connection, table: TableDefinition, before?: StoredTable): Promise<StoredTable> {
  const steps = table.steps.length;
  const name = spellingAmong(await connection.tableNames(), table.name);
  const columns = name === undefined ? [] : await connection.dialect.tables.columnsOf(connection, name);
  const spell = (column: string): string => {
    const found = findNamed(columns, column);
    if (found) return found.name;
    const problem = name === undefined ? 'does not exist' : `has no column ${describe(column)}`;
    const advice = 'Correct its name, its `node` or its `references`, or add a step.';
    throw new InvalidArgumentError(`After its steps, the table ${describe(table.name)} ${problem}. ${advice}`);
  };
  const kept = before?.steps === steps ? before : undefined;
  const node = table.node === undefined ? kept?.node : spell(table.node);
  const references = new Set([...(kept?.references ?? []), ...table.references.map(spell)]);
  return {
    name: name ?? table.name,
    steps,
    ...(node !== undefined && { node }),
    ...(references.size > 0 && { references: [...references] }),
  };
}

/** Runs the steps that are due, and gives the notes on all tables afterwards. */
export async function updateTables(
  connection: Connection,
  tables: readonly TableDefinition[],
  before: readonly StoredTable[],
): Promise<StoredTable[]> {
  const notes = [...before];
  for (const table of tables) {
    const stored = findNamed(notes, table.name);
    if (!isAhead(table, stored)) continue;
    await runSteps(connection, table, stored?.steps ?? 0);
    notes[stored ? notes.indexOf(stored) : notes.length] = await noteOf(connection, table, stored);
  }
  const tableNames = await connection.tableNames();
  return notes.map((note) => (isDangling(note, tableNames) ? { name: note.name, steps: note.steps } : note));
}

/** The option `tables`. */
export function pluginTables(tables: readonly TableDefinition[]): SettingsChange {
  return {
    isDue(layout, tableNames) {
      if (tables.length > 0) layout.requireFormat(2, 'The option `tables`');
      const notes = layout.settings.tables ?? [];
      return (
        tables.some((table) => isAhead(table, findNamed(notes, table.name))) ||
        notes.some((note) => isDangling(note, tableNames))
      );
    },
    async apply(connection, settings) {
      return { ...settings, tables: await updateTables(connection, tables, settings.tables ?? []) };
    },
  };
}
