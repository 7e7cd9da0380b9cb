// The entries of rows as they are stored. Nothing that is stored makes this fail: what cannot be read counts as none.
import { describe } from '@adaptree/interface/internal';
import { StoreError } from '../../errors.js';
import type { LoadedRow } from '../../nodes/row.js';
import type { NodeRow } from '../../tables/format.js';
import { decodeName, ROOT_ID } from '../../tables/keys.js';
import { inFormerPlaces, type RowInFormerPlace } from '../../tables/trash.js';
import type { FiledIndex } from '../model/index-set.js';
import type { CatalogSession } from '../model/session.js';
import { SITE_MARK, siteMarksOf } from '../tables/entries.js';
import { selectRows, selectSizes } from '../tables/nodes.js';
import { entriesOf, type Entry } from '../values/entries.js';
import { rowsToLoad } from './loading.js';
import { badValue, RecordReading } from './reading.js';

const MOST_BYTES = 4_000_000;

/** The entries that a node is to have, by the numbers of indexes. */
export type Wanted = Map<number, readonly Entry[]>;

/** What is wrong with a stored node. */
export interface IndexProblem {
  readonly kind: 'unreadable' | 'bad-value' | 'duplicate' | 'stale';
  readonly id: string;
  readonly error: Error;
}

export type OnProblem = (problem: IndexProblem) => void;

/** The rows of the first ids, as far as their records are of a size to hold, and how many ids that has used up. */
export async function selectSomeRows(session: CatalogSession, ids: readonly string[]): Promise<[NodeRow[], number]> {
  const sizes = new Map((await selectSizes(session, ids)).map(({ id, size }) => [id, size]));
  let count = 0;
  for (let bytes = 0; count < ids.length && bytes < MOST_BYTES; count++) bytes += sizes.get(ids[count]!) ?? 0;
  return [await selectRows(session, ids.slice(0, count)), count];
}

function load({ loader, tree }: CatalogSession, { trashEntry, ...row }: RowInFormerPlace): Promise<void> {
  if (!trashEntry) return loader.unscreened.rows([row]);
  const above = tree.rows.get(trashEntry.parent) as LoadedRow;
  return loader.unscreened.trashTop(row, trashEntry, above, { isPurged: false, startsSites: true });
}

/** A record is read in its site, in the trash too. Gives, for each node that cannot be loaded, the nearest above it that could. */
async function loadParents(session: CatalogSession, rows: readonly NodeRow[]): Promise<Map<string, string>> {
  const standIns = new Map<string, string>();
  const parents = rows.flatMap(({ parent }) => parent ?? []);
  for (const row of await rowsToLoad(session, parents, { withTrash: true })) {
    const above = standIns.get(row.parent!);
    if (above === undefined) await load(session, row).catch(() => session.checkUsable());
    if (!session.tree.rows.has(row.id)) standIns.set(row.id, above ?? row.parent!);
  }
  return standIns;
}

function describeRow({ id, name }: NodeRow): string {
  return id === ROOT_ID ? 'the root' : `the node ${describe(decodeName(name))} with the id ${id}`;
}

function wantedOf(row: NodeRow, reading: RecordReading | undefined, indexes: readonly FiledIndex[], tell: OnProblem) {
  const wanted: Wanted = new Map();
  for (const { definition, number } of indexes) {
    try {
      wanted.set(number, entriesOf(definition, reading?.scalarsOf(definition)));
    } catch (cause) {
      wanted.set(number, entriesOf(definition, []));
      const error = badValue(definition, describeRow(row), cause, 'It counts as having no value.');
      tell({ kind: 'bad-value', id: row.id, error });
    }
    if (definition.unique === 'site') wanted.set(siteMarksOf(number), reading?.isSite ? [SITE_MARK] : []);
  }
  return wanted;
}

/** By the ids of the rows. It loads their ancestors. */
export async function entriesOfRows(
  session: CatalogSession,
  indexes: readonly FiledIndex[],
  stored: readonly NodeRow[],
  tell: OnProblem,
): Promise<Map<string, Wanted>> {
  const { tree } = session;
  const rows = await inFormerPlaces(session, stored);
  const standIns = await loadParents(session, rows);
  const read = (row: NodeRow): RecordReading | undefined => {
    const site = tree.scopes.siteOf(tree.rows.get(standIns.get(row.parent!) ?? row.parent!)?.node);
    const parent = row.id === ROOT_ID ? undefined : (tree.rows.get(row.parent!)?.node ?? {});
    try {
      return new RecordReading(tree.host, { id: row.id, name: row.name, record: row.record, parent, site });
    } catch (cause) {
      const problem = `No index has ${describeRow(row)}, as its record cannot be read: ${(cause as Error)?.message}`;
      tell({ kind: 'unreadable', id: row.id, error: new StoreError(problem, { cause }) });
      return undefined;
    }
  };
  return new Map(rows.map((row) => [row.id, wantedOf(row, read(row), indexes, tell)]));
}
