// Makes the rows of indexes what they are to be, and writes only those that differ.
import { getOrCreate } from '@adaptree/interface/internal';
import type { Sql } from '../../engines/dialect.js';
import type { Wanted } from '../records/stored.js';
import { deleteEntries, insertEntries, selectAllEntries, type FiledEntry } from '../tables/entries.js';
import { wholeKeyOf, type Entry } from '../values/entries.js';

const NODES_AT_ONCE = 512;

/** How the rows of one node in one index differ from what they are to be. */
export interface Difference {
  readonly node: string;
  readonly idx: number;
  /** The values whose rows must go. */
  readonly gone: readonly string[];
  readonly added: readonly Entry[];
}

function compare(stored: readonly Entry[], wanted: readonly Entry[]): Pick<Difference, 'gone' | 'added'> {
  if (stored.length === 0) return { gone: [], added: wanted };
  const lacking = new Map(wanted.map((entry) => [wholeKeyOf(entry), entry.weight]));
  const gone = new Set<string>();
  for (const entry of stored) {
    if (lacking.get(wholeKeyOf(entry)) === entry.weight) lacking.delete(wholeKeyOf(entry));
    else gone.add(entry.value);
  }
  // Long strings that begin alike go together.
  return { gone: [...gone], added: wanted.filter((entry) => lacking.has(wholeKeyOf(entry)) || gone.has(entry.value)) };
}

/** `isNew` names the nodes that cannot have rows yet. */
export async function differencesOf(
  sql: Sql,
  nodes: readonly [string, Wanted][],
  isNew: (id: string) => boolean = () => false,
): Promise<Difference[]> {
  const old = nodes.filter(([id]) => !isNew(id));
  const numbers = [...new Set(old.flatMap(([, wanted]) => [...wanted.keys()]))];
  const stored = new Map<string, Entry[]>();
  for (const entry of numbers.length > 0
    ? await selectAllEntries(
        sql,
        numbers,
        old.map(([id]) => id),
      )
    : []) {
    getOrCreate(stored, `${entry.idx} ${entry.node}`, () => []).push(entry);
  }
  const differences: Difference[] = [];
  for (const [node, wanted] of nodes) {
    for (const [idx, entries] of wanted) {
      const { gone, added } = compare(stored.get(`${idx} ${node}`) ?? [], entries);
      if (gone.length > 0 || added.length > 0) differences.push({ node, idx, gone, added });
    }
  }
  return differences;
}

export async function writeEntries(
  sql: Sql,
  wanted: Iterable<[string, Wanted]>,
  isNew?: (id: string) => boolean,
): Promise<void> {
  const nodes = [...wanted];
  for (let start = 0; start < nodes.length; start += NODES_AT_ONCE) {
    const rows: FiledEntry[] = [];
    for (const { node, idx, gone, added } of await differencesOf(
      sql,
      nodes.slice(start, start + NODES_AT_ONCE),
      isNew,
    )) {
      if (gone.length > 0) await deleteEntries(sql, node, idx, gone);
      for (const { value, rest, weight } of added) rows.push({ node, idx, value, rest, weight });
    }
    await insertEntries(sql, rows);
  }
}
