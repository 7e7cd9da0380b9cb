import { InvalidArgumentError } from '@adaptree/interface';
import { badArgument, checkArray, checkOptions, describe, notDefinedYet } from '@adaptree/interface/internal';
import { findNamed } from './names.js';
import type { TableDefinition, TableOptions, TableStep } from '../types.js';

/** PostgreSQL cuts a longer name short without an error. */
const MOST_BYTES_IN_A_NAME = 63;

const definitions = new WeakSet<object>();

function checkName(name: unknown, argument: string): string {
  const isName = typeof name === 'string' && /^[^\0]+$/.test(name);
  if (isName && Buffer.byteLength(name) <= MOST_BYTES_IN_A_NAME) return name;
  throw badArgument(argument, `a name of 1 to ${MOST_BYTES_IN_A_NAME} bytes`, name);
}

function checkStep(step: TableStep, argument: string): TableStep {
  if (typeof step === 'string' || typeof step === 'function') return step;
  // With one of them alone, the table could not be copied to the other engine.
  const isForBoth = typeof step?.sqlite === 'string' && typeof step.postgres === 'string';
  if (isForBoth) return Object.freeze({ ...step });
  throw badArgument(argument, 'a statement, { sqlite, postgres } with one for each, or a function', step);
}

/**
 * Describes a plugin's table. The store's option `tables` makes it, keeps it up to date, and copies it.
 * @example
 * ```ts
 * import { defineTable, openStore } from 'adaptree/store';
 * import { Node } from 'adaptree/tree';
 *
 * const likes = defineTable('blog_likes', {
 *   steps: ['CREATE TABLE blog_likes (node TEXT PRIMARY KEY, likes INTEGER NOT NULL)'],
 *   node: 'node',
 * });
 * const store = await openStore(':memory:', { root: () => new Node(), tables: [likes] });
 * await store.read((tx) => tx.query('SELECT * FROM blog_likes')); // => []
 * ```
 */
export function defineTable(name: string, options: TableOptions): TableDefinition {
  checkName(name, 'defineTable: the name');
  if (/^(adaptree|sqlite|pg)_/i.test(name)) {
    const problem = `defineTable: ${describe(name)} begins as the tables of the store or of an engine do.`;
    throw new InvalidArgumentError(`${problem} Start it with its plugin's name.`);
  }
  const call = `defineTable(${describe(name)})`;
  checkOptions(options, `${call}: the options`, ['steps', 'node', 'references']);
  const { node, references = [] } = options;
  const steps = Array.from(checkArray(options.steps, `${call}: steps`), (step, index) =>
    checkStep(step, `${call}: steps[${index}]`),
  );
  if (steps.length === 0) {
    throw new InvalidArgumentError(`${call}: steps is empty. Begin it with a CREATE TABLE.`);
  }
  const columns = Array.from(checkArray(references, `${call}: references`), (column, index) =>
    checkName(column, `${call}: references[${index}]`),
  );
  const definition = Object.freeze({
    name,
    steps: Object.freeze(steps),
    node: node === undefined ? undefined : checkName(node, `${call}: node`),
    references: Object.freeze(columns),
  });
  definitions.add(definition);
  return definition;
}

/** The option `tables`. Two plugins may list the same definition. */
export function checkTables(given: readonly TableDefinition[]): TableDefinition[] {
  const tables: TableDefinition[] = [];
  for (const [index, table] of checkArray(given, 'openStore: tables').entries()) {
    if (!definitions.has(table)) {
      throw badArgument(`openStore: tables[${index}]`, 'what defineTable gives', table, notDefinedYet(table));
    }
    const namesake = findNamed(tables, table.name);
    if (!namesake) tables.push(table);
    else if (namesake !== table) {
      const problem = `openStore: tables has two definitions of ${describe(table.name)}.`;
      throw new InvalidArgumentError(`${problem} Start each table's name with its plugin's.`);
    }
  }
  return tables;
}
