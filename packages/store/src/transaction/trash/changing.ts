// `tx.trash`, `tx.untrash` and `tx.purge`. They change the nodes in memory, and the commit does the rest.
import { audienceOf, parentOf } from '@adaptree/component/internal';
import { checkString, describe, wantedBy } from '@adaptree/interface/internal';
import { inside, type LocationLike } from '@adaptree/location';
import { placeOf } from '@adaptree/serializer/contract';
import { moveTo, UnsupportedOperationError, type Mapping } from '@adaptree/tree';
import { CHANGE_ABOVE } from '../../commit/on-commit.js';
import { ParentInTrashError } from '../../errors.js';
import { LoadedTrash } from '../../nodes/loaded-trash.js';
import type { LoadedTree } from '../../nodes/loaded-tree.js';
import { rowOf, type LoadedRow, type Row } from '../../nodes/row.js';
import { selectByIds } from '../../tables/reads.js';
import type { TrashRank } from '../../tables/trash.js';
import type { TrashOptions, UntrashOptions } from '../../types.js';
import { checkMapping } from '../arguments.js';
import { loading } from '../calls.js';
import { takeOut } from '../placing.js';
import type { Session } from '../session.js';
import { findTop, placesWithin, type Found } from './finding.js';
import { loadFormerAncestor, pathOf } from './former-places.js';
import { isWanted } from './items.js';

let lastMoment = { time: 0, turn: 0 };

function nextMoment(): Omit<TrashRank, 'node'> {
  const time = Date.now();
  return (lastMoment = { time, turn: time === lastMoment.time ? lastMoment.turn + 1 : 0 });
}

export function trash(session: Session, node: object): Promise<void> {
  const { tree } = session;
  session.layout.requireFormat(2, 'tx.trash()');
  return loading(session, () => {
    const place = placeOf(node);
    if (place?.key === undefined || tree.idOf(node) === undefined) {
      const problem = `Cannot put ${describe(node)} into the trash: only a listed child in the tree can go there.`;
      throw new UnsupportedOperationError(problem, node);
    }
    const { key, name } = place;
    const row = tree.claim(node);
    const from = { parent: tree.claim(place.parent).id, name, path: pathOf(tree, node) };
    takeOut(node);
    // Before the events are sent: if a handler throws, the node is still out of the tree, and must not be lost.
    const entry = { node: row.id, ...from, ...nextMoment(), caller: session.caller?.id };
    (tree.trash ??= new LoadedTrash()).add(row, { entry, key });
  });
}

/** Only a handler that hears the nodes below a purged site needs its plugins. */
function hearsSubtreesIn({ scopes }: LoadedTree, { node }: Row): boolean {
  return scopes.run(undefined, () => audienceOf(scopes.siteOf(node)?.subject)).hasHandlersOf(CHANGE_ABOVE);
}

async function loadTop(session: Session, { entry, place }: Found, { isPurged }: { isPurged: boolean }): Promise<Row> {
  const { tree, loader } = session;
  if (!tree.rows.has(entry.node)) {
    const above = await loadFormerAncestor(session, place, (id) => tree.rows.get(id)?.isStored !== false);
    const [stored] = await selectByIds(session, [entry.node]);
    const startsSites = !isPurged || hearsSubtreesIn(tree, above);
    await loader.unscreened.trashTop(stored!, entry, above as LoadedRow, { isPurged, startsSites });
  }
  return tree.rows.get(entry.node)!;
}

async function loadFormerParent(session: Session, { entry, place }: Found): Promise<Mapping> {
  const problem = `Cannot put ${describe(entry.path)} back`;
  const advice = 'Pass { into } with the node that is to take it';
  if (place.parent!.isInTrash) {
    throw new ParentInTrashError(
      `${problem}: its former parent is in the trash too. ${advice}, or put that back first.`,
    );
  }
  const { id, node } = await loadFormerAncestor(session, place);
  if (id === entry.parent) return node as Mapping;
  throw new UnsupportedOperationError(`${problem}: its former parent cannot be loaded. ${advice}.`, node);
}

function putBack(tree: LoadedTree, node: LocationLike, target: Mapping, name: string): void {
  if (!tree.lists(target)) {
    const problem = `Cannot put ${describe(name)} into ${describe(target)}, which is no listed node of the tree.`;
    throw new UnsupportedOperationError(`${problem} Add that first, or pass another { into }.`, target);
  }
  moveTo(node, target, name);
  if (parentOf(node) !== target) {
    const problem = `Cannot put ${describe(name)} into ${describe(target)}, which does not adopt its children.`;
    throw new UnsupportedOperationError(`${problem} Pass another { into }.`, target);
  }
  // What the database did not find may be in this subtree.
  tree.missingIds.clear();
  tree.uuidsLookedUp.clear();
  // A stored parent would see to this, but not a new one.
  if (tree.hasSites && !rowOf(target)?.isStored) {
    const sites = tree.loaded.flatMap(({ record }) => record.sites).filter((site) => inside(site, node));
    tree.followMove(node, sites);
  }
}

export async function untrash<T>(session: Session, id: string, options: UntrashOptions<T>): Promise<T | undefined> {
  const { tree } = session;
  const places = await placesWithin(session, 'tx.untrash', options, ['as', 'into']);
  const wanted = wantedBy(options);
  const into = options.into === undefined ? undefined : checkMapping(tree, options.into, 'tx.untrash: into');
  const found = await findTop(session, places, checkString(id, 'tx.untrash: the id'));
  if (!found) return undefined;
  if (wanted && !(await isWanted(session, found, wanted))) return undefined;
  const target = into ?? (await loadFormerParent(session, found));
  const row = await loadTop(session, found, { isPurged: false });
  const node = row.node as LocationLike;
  try {
    await loading(session, () => putBack(tree, node, target, found.entry.name));
  } finally {
    if (parentOf(node) !== null) tree.trash!.delete(row);
  }
  // For `tx.unrestricted`, this makes the new parent list it.
  session.look()(node);
  return node as T;
}

export async function purge(session: Session, id: string, options: TrashOptions): Promise<boolean> {
  const places = await placesWithin(session, 'tx.purge', options, []);
  const found = await findTop(session, places, checkString(id, 'tx.purge: the id'));
  if (!found) return false;
  const row = await loadTop(session, found, { isPurged: true });
  if (row.isStored) row.isBeingCleared = true;
  session.tree.trash!.delete(row);
  return true;
}
