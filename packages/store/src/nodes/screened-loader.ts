import { getOrCreate } from '@adaptree/interface/internal';
import { ForbiddenError, view } from '@adaptree/security';
import { outlineOf, type StoredChildren } from '@adaptree/serializer/contract';
import { IAlias, IUnicodeAware } from '@adaptree/tree';
import { levelBelow } from '../permissions/levels.js';
import type { Viewer } from '../permissions/viewer.js';
import { countChildrenByAcls, selectAclsOfPage } from '../tables/acls.js';
import type { NodeRow } from '../tables/format.js';
import { BEFORE_ALL, selectByIds, selectPage } from '../tables/reads.js';
import { idOf, Loader } from './loader.js';
import { bearerOf, Look } from './look.js';
import type { LoadedRow } from './row.js';

/** Few may be visible, and a row without its record costs little. */
const FEWEST_SCANNED = 256;

/** It does not say which one: the name may be the secret. */
function hasHiddenNode(): Error {
  return new ForbiddenError(view, 'for all of the nodes that this would load or copy');
}

/** Only the node can tell under which key it keeps the child of a name. */
function translatesNames({ record }: NodeRow): boolean {
  const type = outlineOf(record).Class;
  return type !== undefined && (IAlias.implementedBy(type) || IUnicodeAware.implementedBy(type));
}

/**
 * Loads for a caller. It judges a row by its lists, and builds a hidden one only on the way to a visible one. So a hidden
 * node starts no plugin, and cannot fail a call. What it passes over stays unknown to the tree: neither there nor missing.
 */
export class ScreenedLoader extends Loader {
  /** The loaded rows by their stored parents, as far as counting has needed them. */
  private readonly loadedChildren = new Map<LoadedRow | undefined, LoadedRow[]>();
  private rowsGrouped = 0;

  constructor(
    private readonly full: Loader,
    private readonly viewer: Viewer,
  ) {
    super(full.tree, full.sql, full.sites, full.acls);
  }

  override get unscreened(): Loader {
    return this.full;
  }

  override async page(children: StoredChildren, after: number, limit: number): Promise<number> {
    const parent = idOf(children);
    const from = Math.max(after, BEFORE_ALL);
    const most = Math.min(Math.max(limit, FEWEST_SCANNED), Number.MAX_SAFE_INTEGER);
    // A child without lists has the answers of its parent.
    const onlyWithAcls = !this.look().sees(children.node);
    const scanned = await selectAclsOfPage(this.sql, { parent, after: from, limit: most, onlyWithAcls });
    await this.acls.fetch(scanned);

    const look = this.look();
    const level = look.levelAt(children.node);
    const wanted: string[] = [];
    let reached = after;
    let wholeUpTo = onlyWithAcls ? after : undefined;
    for (const row of scanned) {
      if (wanted.length === limit) break;
      if (this.tree.rows.has(row.id) || look.seesRow(level, this.acls.of(row), row.id)) wanted.push(row.id);
      else wholeUpTo ??= reached;
      reached = row.position;
    }
    if (scanned.length < most && reached === (scanned.at(-1)?.position ?? after)) reached = Infinity;

    if (!onlyWithAcls) this.sites.sightings.noteListing([parent], scanned, after, reached);
    const isWhole = wholeUpTo === undefined && wanted.length > 0;
    await this.admitAll(
      await (isWhole ? selectPage(this.sql, parent, from, wanted.length) : selectByIds(this.sql, wanted)),
    );
    if (wholeUpTo !== after) children.noteLoaded(after, wholeUpTo ?? reached);
    return reached;
  }

  override async count(children: StoredChildren): Promise<number> {
    const groups = children.isComplete ? [] : await countChildrenByAcls(this.sql, idOf(children));
    await this.acls.fetch(groups);
    const look = this.look();
    const level = look.levelAt(children.node);
    // A row that is loaded counts where it is now, and by the lists that it has now.
    const loaded = this.countLoadedByAcls(children.owner as LoadedRow);
    let visible = 0;
    let hidden = 0;
    for (const group of groups) {
      const notLoaded = group.n - (loaded.get(group.acls) ?? 0);
      if (look.seesRow(level, this.acls.of(group), group.id)) visible += notLoaded;
      else hidden += notLoaded;
    }
    if (hidden === 0 && !children.isComplete) children.noteCount(groups.reduce((sum, { n }) => sum + n, 0));
    for (const value of children.valuesInMemory()) if (look.sees(bearerOf(children.node, value))) visible++;
    return visible;
  }

  /** @throws ForbiddenError if one of the nodes is hidden. */
  override async below(tops: readonly object[], depth: number): Promise<Iterable<object>> {
    this.refuseHidden(tops);
    const nodes = await super.below(tops, depth);
    this.refuseHidden(nodes);
    return nodes;
  }

  protected override async admitChildren(rows: readonly NodeRow[]): Promise<void> {
    await this.acls.fetch(rows);
    const known = this.tree.rows;
    const look = this.look();
    for (const row of rows) {
      if (known.has(row.id)) continue;
      if (!look.seesRow(look.levelAt(known.get(row.parent!)!.node), this.acls.of(row), row.id)) throw hasHiddenNode();
    }
    await this.admitAll(rows);
  }

  protected override async admitPath(rows: readonly NodeRow[], names: number): Promise<boolean> {
    const isVisible = await this.judge(rows);
    const length = 1 + rows.findLastIndex((row, at) => isVisible(at) || (at < names - 1 && translatesNames(row)));
    await this.admitAll(rows.slice(0, length));
    return length === rows.length;
  }

  protected override async admitAncestry(rows: readonly NodeRow[]): Promise<boolean> {
    if (!(await this.judge(rows))(rows.length - 1)) return false;
    await this.admitAll(rows);
    return true;
  }

  private look(): Look {
    return new Look(this.tree, this.viewer);
  }

  /** Takes rows of which each is the parent of the next, below a loaded one. Tells by its index whether one is visible. */
  private async judge(way: readonly NodeRow[]): Promise<(at: number) => boolean> {
    const fetching = this.acls.fetch(way);
    if (fetching) await fetching;
    let level = way[0] && this.look().levelAt(this.tree.rows.get(way[0].parent!)!.node);
    const levels = way.map((row) => (level = levelBelow(level, this.acls.of(row), row.id)));
    return (at) => this.viewer.mayViewAt(levels[at]);
  }

  private refuseHidden(nodes: Iterable<object>): void {
    const look = this.look();
    for (const node of nodes) if (!look.sees(node)) throw hasHiddenNode();
  }

  private countLoadedByAcls(parent: LoadedRow): Map<NodeRow['acls'], number> {
    const { loaded } = this.tree;
    for (; this.rowsGrouped < loaded.length; this.rowsGrouped++) {
      const row = loaded[this.rowsGrouped]!;
      if (!row.trashEntry) getOrCreate(this.loadedChildren, row.storedParent, () => []).push(row);
    }
    const counts = new Map<NodeRow['acls'], number>();
    for (const { stored } of this.loadedChildren.get(parent) ?? []) {
      counts.set(stored.acls, (counts.get(stored.acls) ?? 0) + 1);
    }
    return counts;
  }
}
