// Compares indexes with the records, and changes nothing.
import { describe } from '@adaptree/interface/internal';
import { StoreError } from '../../errors.js';
import type { NodeRow } from '../../tables/format.js';
import type { FiledIndex } from '../model/index-set.js';
import { indexesOf, type CatalogSession } from '../model/session.js';
import { ALL_VALUES } from '../model/tests.js';
import { entriesOfRows, type IndexProblem, type OnProblem } from '../records/stored.js';
import { selectNotesOf } from '../tables/backlog.js';
import { selectEntries, selectUpwards, type Mark } from '../tables/entries.js';
import { compareKeys } from '../values/keys.js';
import { buildsOf, claimsIn, tellOfDuplicates } from './catching-up.js';
import { differencesOf } from './writing.js';

/**
 * What is wrong with some rows in this program's indexes. A row that an index has yet to take in is not stale. It loads
 * the rows' ancestors, so give each batch a transaction of its own.
 */
export async function checkIndexes(session: CatalogSession, rows: readonly NodeRow[]): Promise<IndexProblem[]> {
  const { own } = indexesOf(session);
  if (own.length === 0 || rows.length === 0) return [];
  const problems: IndexProblem[] = [];
  const tell: OnProblem = (problem) => problems.push(problem);
  const wanted = await entriesOfRows(session, own, rows, tell);
  const reached = new Map((await buildsOf(session)).map((build) => [build.number, build.reached]));
  const excused = new Set((await selectNotesOf(session, [...wanted.keys()])).map(({ idx, node }) => `${idx} ${node}`));
  for (const { idx, node } of await differencesOf(session, [...wanted])) {
    const { definition, number } = own.find((index) => index.number === Math.abs(idx))!;
    if (excused.has(`${number} ${node}`) || compareKeys(node, reached.get(number) ?? node) > 0) continue;
    excused.add(`${number} ${node}`);
    const problem = `The index ${describe(definition.id)} does not agree with the record of the node with the id ${node}.`;
    tell({ kind: 'stale', id: node, error: new StoreError(`${problem} Raise its version, to have it built again.`) });
  }
  for (const index of own) {
    if (index.definition.unique) await tellOfDuplicates(session, index, claimsIn(wanted, index), tell);
  }
  return problems;
}

/** Tells of the duplicates among the next entries of a unique index. It gives the next mark, unless that was all. */
export async function findDuplicates(
  session: CatalogSession,
  index: FiledIndex,
  { after, limit }: { after: Mark; limit: number },
  tell: OnProblem,
): Promise<Mark | undefined> {
  const rows = await selectUpwards(session, index.number, after, ALL_VALUES.high, limit);
  const repeated = rows.filter(({ value }, at) => value === (rows[at - 1] ?? after).value);
  const values = new Set(repeated.map(({ value }) => value));
  const nodes = [...new Set(repeated.map(({ node }) => node))];
  const entries = nodes.length > 0 ? await selectEntries(session, index.number, nodes, ALL_VALUES) : [];
  await tellOfDuplicates(
    session,
    index,
    entries.filter(({ value }) => values.has(value)),
    tell,
  );
  return rows.length < limit ? undefined : rows.at(-1);
}
