import { describe } from '@adaptree/interface/internal';
import type { LocationLike } from '@adaptree/location';
import { entriesOf, findUuid, outlineOf, storedChildrenOf, type StoredChildren } from '@adaptree/serializer/contract';
import { ConflictError, StoreError, StoreFormatError, TransactionEndedError } from '../errors.js';
import { AclReader } from '../permissions/acl-reader.js';
import { inBatches } from '../tables/batches.js';
import type { NodeRow } from '../tables/format.js';
import { mayBeId } from '../tables/keys.js';
import type { StoreSql } from '../tables/layout.js';
import { BEFORE_ALL, countChildren, selectAncestry, selectChildren, selectIdOfUuid } from '../tables/reads.js';
import { selectPage, selectPath } from '../tables/reads.js';
import type { TrashEntry } from '../tables/trash.js';
import { build, buildPlaceholder } from './building.js';
import { LoadedTrash } from './loaded-trash.js';
import type { LoadedTree } from './loaded-tree.js';
import { nameTaken } from './refusals.js';
import { rowOf, type LoadedRow } from './row.js';
import { asSite } from './scopes.js';
import type { RowSites } from './sites.js';

export function idOf({ owner }: StoredChildren): string {
  return (owner as LoadedRow).id;
}

function rowsBelow(node: object): object[] {
  return entriesOf(node).flatMap(({ value, isRow }) => (isRow ? [value as object] : []));
}

interface TrashLoading {
  /** Such a top needs no class. */
  readonly isPurged: boolean;
  readonly startsSites: boolean;
}

/** Brings rows into a tree. It runs one call at a time, but the tree may change while it waits for the database. */
export class Loader {
  constructor(
    readonly tree: LoadedTree,
    readonly sql: StoreSql,
    readonly sites: RowSites,
    readonly acls = new AclReader(sql, tree.host),
  ) {}

  /** The loader that passes over no row. */
  get unscreened(): Loader {
    return this;
  }

  root(stored: NodeRow): Promise<void> | undefined {
    return this.acls.fetch([stored])?.then(() => this.admit(stored, undefined)) ?? this.admit(stored, undefined);
  }

  /** Each row's parent must be loaded, or come before it. Nothing is screened. */
  rows(rows: readonly NodeRow[]): Promise<void> {
    return this.admitAll(rows);
  }

  /** Looks up a key, and as many further keys below it as are stored, in one go. */
  async path(children: StoredChildren, keys: readonly string[]): Promise<void> {
    const rows = await selectPath(this.sql, idOf(children), keys);
    if (rows.length < keys.length)
      this.sites.sightings.noteNoChild(rows.at(-1)?.id ?? idOf(children), keys[rows.length]!);
    if (!(await this.admitPath(rows, keys.length))) return;
    const last = rows.length === 0 ? children : storedChildrenOf(this.tree.rows.get(rows.at(-1)!.id)?.node);
    if (rows.length < keys.length) last?.noteLookedUp(keys[rows.length]!);
  }

  /** Loads the next rows after a position, and gives the position up to which that leaves nothing out. */
  async page(children: StoredChildren, after: number, limit: number): Promise<number> {
    const most = Math.min(limit, Number.MAX_SAFE_INTEGER);
    const rows = await selectPage(this.sql, idOf(children), Math.max(after, BEFORE_ALL), most);
    await this.admitAll(rows);
    const reached = rows.length < most ? Infinity : rows.at(-1)!.position;
    this.sites.sightings.noteListing([idOf(children)], rows, after, reached);
    children.noteLoaded(after, reached);
    return reached;
  }

  async count(children: StoredChildren): Promise<number> {
    if (children.isCounted) return children.count;
    const count = await countChildren(this.sql, idOf(children));
    if (count === 0) this.sites.sightings.noteListing([idOf(children)], [], -Infinity, Infinity);
    children.noteCount(count);
    return children.count;
  }

  /** It goes level by level through the tree as it is now, which may have new nodes and moved ones, and gives its nodes. */
  async below(tops: readonly object[], depth: number): Promise<Iterable<object>> {
    const seen = new Set<object>();
    const isNew = (node: object): boolean => seen.size < seen.add(node).size;
    let level = tops.filter(isNew);
    for (let loaded = 0; loaded < depth && level.length > 0; loaded++) {
      const incomplete = level.flatMap((node) => storedChildrenOf(node) ?? []).filter((each) => !each.isComplete);
      for (const batch of inBatches(incomplete)) {
        const ids = batch.map(idOf);
        const rows = await selectChildren(this.sql, ids);
        this.sites.sightings.noteListing(ids, rows, -Infinity, Infinity);
        await this.admitChildren(rows);
        for (const children of batch) children.noteLoaded(-Infinity, Infinity);
      }
      level = level.flatMap(rowsBelow).filter(isNew);
    }
    return seen;
  }

  /** Loads a row and its ancestors, unless the nearest of them that is loaded fails the test. Tells whether it passed. */
  async id(id: string, isWanted: (ancestor: object) => boolean): Promise<boolean> {
    const { rows, missingIds } = this.tree;
    if (this.tree.nodeOf(id) !== undefined) return true;
    const way = mayBeId(id) ? await selectAncestry(this.sql, id, (each) => rows.has(each)) : [];
    if (way.length === 0) {
      missingIds.add(id);
      this.sites.sightings.noteNoRow(id);
      return true;
    }
    if (!isWanted(rows.get(way[0]!.parent!)!.node)) return false;
    return this.admitAncestry(way);
  }

  /** Loads and gives the targets of the links in these nodes' records. One that fails to load stays not loaded. */
  async targetsOfLinks(nodes: Iterable<object>): Promise<object[]> {
    const ids = new Set<string>();
    for (const node of nodes) {
      const row = rowOf(node);
      if (row?.isStored) for (const id of outlineOf(row.stored.record).links) ids.add(id);
    }
    for (const id of ids) {
      if (this.tree.nodeOf(id) !== undefined) continue;
      await this.id(id, () => true).catch((error) => {
        if (error instanceof StoreError) throw error;
      });
    }
    return [...ids].flatMap((id) => this.tree.rows.get(id)?.node ?? []);
  }

  /** The node of a uuid in the tree as it is now. */
  async uuid(uuid: string, isWanted: (ancestor: object) => boolean): Promise<object | undefined> {
    const { root, uuidsLookedUp } = this.tree;
    const top = root!.node;
    if (!findUuid(top, uuid) && !uuidsLookedUp.has(uuid)) {
      const id = await selectIdOfUuid(this.sql, uuid);
      if (id === undefined) this.sites.sightings.noteNoUuid(uuid);
      if (id === undefined || (await this.id(id, isWanted))) uuidsLookedUp.add(uuid);
    }
    return findUuid(top, uuid);
  }

  /** Loads a top of the trash in the site of a former ancestor, which does not list it. */
  async trashTop(top: NodeRow, entry: TrashEntry, above: LoadedRow, how: TrashLoading): Promise<void> {
    const { tree } = this;
    await this.acls.fetch([top]);
    const acls = this.acls.of(top);
    // A site that goes back to its place then keeps the plugins that start here.
    const stored = { ...top, parent: above.id };
    let row: LoadedRow;
    try {
      row = build(tree, stored, above, acls);
      if (how.startsSites) await this.sites.equip(row);
      this.track(row);
    } catch (error) {
      if (endsAttempt(error) || !(tree.hasPlaceholders || how.isPurged)) throw error;
      row = buildPlaceholder(tree, stored, above, error, acls);
    }
    row.trashEntry = entry;
    (row.node as LocationLike).__parent__ = null;
    this.attach(row);
    tree.isRearranged = true;
    (tree.trash ??= new LoadedTrash()).add(row, { entry, key: row.storedKey });
  }

  /** Takes the rows that a path of so many names has led to, and tells whether all of them are loaded. */
  protected async admitPath(rows: readonly NodeRow[], _names: number): Promise<boolean> {
    await this.admitAll(rows);
    return true;
  }

  /** Takes a row after its ancestors, and tells whether it is loaded. */
  protected async admitAncestry(rows: readonly NodeRow[]): Promise<boolean> {
    await this.admitAll(rows);
    return true;
  }

  /** Takes all children of some nodes. */
  protected admitChildren(rows: readonly NodeRow[]): Promise<void> {
    return this.admitAll(rows);
  }

  /** Each row's parent must be loaded, or come before it. */
  protected async admitAll(rows: readonly NodeRow[]): Promise<void> {
    const fetching = this.acls.fetch(rows);
    if (fetching) await fetching;
    const known = this.tree.rows;
    for (const stored of rows) {
      if (known.has(stored.id)) continue;
      const parent = known.get(stored.parent!) as LoadedRow | undefined;
      if (!parent || parent.record.hidesChildren) {
        this.tree.missingIds.add(stored.id);
        continue;
      }
      const start = this.admit(stored, parent);
      // Most rows need no waiting, and a promise for each would be most of the cost.
      if (start) await start;
    }
  }

  private admit(stored: NodeRow, parent: LoadedRow | undefined): Promise<void> | undefined {
    const acls = this.acls.of(stored);
    const standIn = (error: unknown): LoadedRow => {
      if (!parent || endsAttempt(error) || !(this.tree.hasPlaceholders || isBeingCleared(parent))) throw error;
      return buildPlaceholder(this.tree, stored, parent, error, acls);
    };
    let row: LoadedRow;
    try {
      const built = build(this.tree, stored, parent, acls);
      const start = this.sites.equip(built);
      if (start)
        return start
          .then(() => this.track(built))
          .catch(standIn)
          .then((ready) => this.attach(ready));
      row = this.track(built);
    } catch (error) {
      row = standIn(error);
    }
    this.attach(row);
    return undefined;
  }

  private track(row: LoadedRow): LoadedRow {
    const { scopes } = this.tree;
    scopes.run(asSite(row.node) ?? scopes.siteOf(row.storedParent?.node), () => row.record.startTracking());
    return row;
  }

  private attach(row: LoadedRow): void {
    const { tree } = this;
    const { node, record, storedKey, storedParent } = row;
    tree.checkChange(node);
    if (record.sites.length > 0) tree.sites = this.sites;
    if (!storedParent) {
      tree.root = row;
    } else if (!row.trashEntry) {
      const siblings = storedChildrenOf(storedParent.node);
      if (!siblings) throw hasNoStorage(storedParent.node);
      if (siblings.entries.has(storedKey)) throw nameTaken(siblings.node, storedKey);
      siblings.noteRow(storedKey, node, row.stored.position);
    }
    const children = storedChildrenOf(node);
    if (children) tree.incomplete++;
    if (record.hidesChildren) children!.noteLoaded(-Infinity, Infinity);
    tree.rows.set(row.id, row);
    tree.loaded.push(row);
  }
}

/** Whether an error tells of the attempt as a whole, and not of the row that was being loaded. */
export function endsAttempt(error: unknown): boolean {
  return error instanceof ConflictError || error instanceof TransactionEndedError;
}

function isBeingCleared(parent: LoadedRow): boolean {
  for (let row: LoadedRow | undefined = parent; row; row = row.storedParent) if (row.isBeingCleared) return true;
  return false;
}

function hasNoStorage(node: object): Error {
  const problem = `${describe(node)} has stored children, but its class no longer has a storage for them.`;
  return new StoreFormatError(`${problem} Stack OdictStorage or DictStorage on it.`);
}
