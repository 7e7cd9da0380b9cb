// A query is never stale: it reads the rows that its indexes are behind with, or it refuses.
import { InvalidArgumentError } from '@adaptree/interface';
import { describe, getOrCreate } from '@adaptree/interface/internal';
import type { LoadedTree } from '../../nodes/loaded-tree.js';
import { IndexNotReadyError } from '../errors.js';
import type { IndexDefinition } from '../model/definition.js';
import type { FiledIndex } from '../model/index-set.js';
import { indexesOf, type CatalogSession } from '../model/session.js';
import { entriesOfRows, selectSomeRows, type Wanted } from '../records/stored.js';
import { Memory } from '../search/memory.js';
import type { Holdings } from '../search/search.js';
import { selectBacklogs, type Backlog } from '../tables/backlog.js';

const MOST_NOTED = 1000;

/** What an attempt has found out, which holds for all of it. */
interface Known {
  readonly backlogs: Map<number, Backlog>;
  /** The entries of noted rows, by id. */
  readonly entries: Map<string, Wanted>;
}

const knownOf = new WeakMap<LoadedTree, Known>();

function filed(session: CatalogSession, definition: IndexDefinition): FiledIndex {
  const { own, missing } = indexesOf(session);
  const found = own.find((index) => index.definition === definition);
  if (found) return found;
  if (missing.includes(definition)) throw new IndexNotReadyError(definition.id, 'was dropped by another program');
  const problem = `The index ${describe(definition.id)} is not one of this store's.`;
  throw new InvalidArgumentError(`${problem} List it in the option \`indexes\` of openStore().`);
}

async function notedIn(session: CatalogSession, { backlogs }: Known, indexes: FiledIndex[]): Promise<Set<string>> {
  const unknown = indexes.map(({ number }) => number).filter((number) => !backlogs.has(number));
  const found = unknown.length > 0 ? await selectBacklogs(session, unknown, MOST_NOTED + 1) : [];
  for (const [at, backlog] of found.entries()) backlogs.set(unknown[at]!, backlog);
  const ids = new Set<string>();
  for (const { definition, number } of indexes) {
    const { isBuilt, noted } = backlogs.get(number)!;
    if (!isBuilt) throw new IndexNotReadyError(definition.id, 'has not been built yet');
    if (noted.length > 0) session.indexes.onBehind?.();
    if (noted.length > MOST_NOTED) {
      throw new IndexNotReadyError(definition.id, 'is catching up with what another program has written');
    }
    for (const id of noted) ids.add(id);
  }
  return ids;
}

async function readNoted(session: CatalogSession, { entries }: Known, indexes: FiledIndex[], ids: Set<string>) {
  const unread = [...ids].filter((id) => indexes.some(({ number }) => !entries.get(id)?.has(number)));
  while (unread.length > 0) {
    const [rows, count] = await selectSomeRows(session, unread);
    unread.splice(0, count);
    // What is wrong with them is told when the index catches up.
    for (const [id, wanted] of await entriesOfRows(session, indexes, rows, () => {})) {
      entries.set(id, new Map([...(entries.get(id) ?? []), ...wanted]));
    }
  }
  return new Map([...entries].filter(([id]) => ids.has(id)));
}

/** @throws IndexNotReadyError */
export async function holdingsFor(session: CatalogSession, definitions: Iterable<IndexDefinition>): Promise<Holdings> {
  const { tree, isRead } = session;
  const indexes = Array.from(new Set(definitions), (definition) => filed(session, definition));
  const known = getOrCreate(knownOf, tree, (): Known => ({ backlogs: new Map(), entries: new Map() }));
  const ids = await notedIn(session, known, indexes);
  const noted = ids.size > 0 ? await readNoted(session, known, indexes, ids) : undefined;
  const numbers = new Map(indexes.map(({ definition, number }) => [definition, number]));
  // The nodes of a read are as they are stored, or it fails in the end.
  return { numbers, usesTree: true, noted, memory: isRead ? undefined : Memory.of(tree) };
}
