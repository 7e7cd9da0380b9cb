import { describe } from '@adaptree/interface/internal';
import { indexOf, isRowOf, joinLoaded, MappingBase } from '@adaptree/tree/internal';
import type { Sql } from '../engines/engine.js';
import { StoreFormatError } from '../errors.js';
import { giveRegistries } from '../sites/following.js';
import type { SiteLoans } from '../sites/site-cache.js';
import { inBatches } from '../tables/batches.js';
import type { NodeRow } from '../tables/format.js';
import { decodeName, mayBeId } from '../tables/keys.js';
import { BEFORE_ALL, countChildren, selectAncestry, selectChildren, selectHolderOfUuid } from '../tables/reads.js';
import { selectPage, selectPath } from '../tables/reads.js';
import { build } from './building.js';
import { nameTaken, type StoredChildren } from './children.js';
import { entriesOf, type LoadedTree } from './loaded-tree.js';
import { canHaveRows, storedChildrenOf, type Row } from './row.js';

/** Runs a function with the registry that was current when the store was opened, whichever site a request is in. */
export type AtHome = <T>(fn: () => T) => T;

function rowsBelow(node: object): object[] {
  const values =
    storedChildrenOf(node)?.valuesInMemory() ?? (canHaveRows(node) ? entriesOf(node).map(({ value }) => value) : []);
  return [...values].filter((value) => isRowOf(node, value));
}

/** Brings rows into a tree. It runs one call at a time, but the tree may change while it waits for the database. */
export class Loader {
  constructor(
    readonly tree: LoadedTree,
    private readonly sql: Sql,
    private readonly sites: SiteLoans,
    private readonly atHome: AtHome,
  ) {}

  root(stored: NodeRow): Row | Promise<Row> {
    return this.admit(stored, undefined);
  }

  /** Looks up a key, and as many further keys below it as are stored, in one go. */
  async path(children: StoredChildren, keys: readonly string[]): Promise<void> {
    const rows = await selectPath(this.sql, children.keeper.id, keys);
    await this.admitAll(rows);
    const last = rows.length === 0 ? children : storedChildrenOf(this.tree.rows.get(rows.at(-1)!.id)!.node);
    if (rows.length < keys.length) last?.noteLookedUp(keys[rows.length]!);
  }

  /** Loads the next rows after a position, and gives the position up to which that leaves nothing out. */
  async page(children: StoredChildren, after: number, limit: number): Promise<number> {
    const most = Math.min(limit, Number.MAX_SAFE_INTEGER);
    const rows = await selectPage(this.sql, children.keeper.id, Math.max(after, BEFORE_ALL), most);
    await this.admitAll(rows);
    const reached = rows.length < most ? Infinity : rows.at(-1)!.position;
    if (after <= children.loadedUpTo) children.noteLoadedUpTo(reached);
    return reached;
  }

  async count(children: StoredChildren): Promise<void> {
    if (!children.isCounted) children.noteCount(await countChildren(this.sql, children.keeper.id));
  }

  /** It goes level by level through the tree as it is now, which may have new nodes and moved ones. */
  async below(top: object, depth: number): Promise<void> {
    let level = [top];
    for (let loaded = 0; loaded < depth && level.length > 0; loaded++) {
      const incomplete = level.flatMap((node) => storedChildrenOf(node) ?? []).filter((each) => !each.isComplete);
      for (const batch of inBatches(incomplete)) {
        await this.admitAll(
          await selectChildren(
            this.sql,
            batch.map(({ keeper }) => keeper.id),
          ),
        );
        for (const children of batch) children.noteLoadedUpTo(Infinity);
      }
      level = level.flatMap(rowsBelow);
    }
  }

  /** Loads a row and its ancestors, unless the nearest of them that is loaded fails the test. Tells whether it passed. */
  async id(id: string, isWanted: (ancestor: object) => boolean): Promise<boolean> {
    const { rows, missingIds } = this.tree;
    if (this.tree.loadedTarget(id) !== undefined) return true;
    const way = mayBeId(id) ? await selectAncestry(this.sql, id, (each) => rows.has(each)) : [];
    if (way.length === 0) missingIds.add(id);
    else if (!isWanted(rows.get(way[0]!.parent!)!.node)) return false;
    await this.admitAll(way);
    return true;
  }

  /** The node of a uuid in the tree as it is now. */
  async uuid(uuid: string, isWanted: (ancestor: object) => boolean): Promise<object | undefined> {
    const { root, uuidsLookedUp } = this.tree;
    const top = root!.node;
    if (!(top instanceof MappingBase)) return undefined;
    if (!indexOf(top).byUuid.has(uuid) && !uuidsLookedUp.has(uuid)) {
      const holder = await selectHolderOfUuid(this.sql, uuid);
      if (holder === undefined || (await this.id(holder, isWanted))) uuidsLookedUp.add(uuid);
    }
    return indexOf(top).byUuid.get(uuid);
  }

  /** Each row's parent must be loaded, or come before it. */
  private async admitAll(rows: readonly NodeRow[]): Promise<void> {
    const known = this.tree.rows;
    for (const stored of rows) {
      const admitted = known.get(stored.id) ?? this.admit(stored, known.get(stored.parent!));
      // Most rows need no waiting, and a promise for each would be most of the cost.
      if (admitted instanceof Promise) await admitted;
    }
  }

  private admit(stored: NodeRow, parent: Row | undefined): Row | Promise<Row> {
    const row = this.atHome(() => build(this.tree, stored, parent));
    row.site = parent?.site;
    if (row.tracked!.sites.length === 0) {
      this.sites.notePlain(row);
      return this.attach(row);
    }
    const { site, started } = this.sites.borrow(row);
    row.site = site;
    return site.hasStarted ? this.attach(row) : started.then(() => this.attach(row));
  }

  private attach(row: Row): Row {
    const { tree } = this;
    const { node, stored, storedParent } = row;
    tree.checkChange(node);
    giveRegistries(row);
    this.atHome(() => row.tracked!.startTracking());
    if (storedParent) {
      const key = decodeName(stored!.name);
      const siblings = storedChildrenOf(storedParent.node);
      if (!siblings) {
        const problem = `${describe(storedParent.node)} has stored children, but its class no longer has a storage for them.`;
        throw new StoreFormatError(`${problem} Stack OdictStorage or DictStorage on it.`);
      }
      if (siblings.entries.has(key)) throw nameTaken(siblings.node, key);
      joinLoaded(siblings.node, node);
      siblings.noteStored(key, node, stored!.position, true);
    } else {
      tree.root = row;
    }
    tree.rows.set(row.id, row);
    return row;
  }
}
