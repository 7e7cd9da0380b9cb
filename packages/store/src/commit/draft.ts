import { escapeName } from '@adaptree/location/internal';
import type { Entry, NodeAcls } from '@adaptree/serializer/contract';
import type { LoadedTree } from '../nodes/loaded-tree.js';
import type { LoadedRow, NewRow, Row, RowPlace } from '../nodes/row.js';
import { asSite, type Site } from '../nodes/scopes.js';
import { NO_ACLS } from '../permissions/acl-text.js';
import type { TrashEntry } from '../tables/trash.js';

/** A child in memory, with its row unless it is in its parent's record. */
export interface Child extends Entry {
  readonly row: Row | undefined;
}

/** A row that is new, or has another record. */
export interface Edit {
  readonly record: string;
  readonly uuids: readonly string[];
}

/** What follows from a row's place. */
export interface Standing {
  readonly depth: number;
  /** The nearest at or above it. */
  readonly site: Site | undefined;
  /** Whether it is at or below a top of the trash, whose place is its former one. */
  readonly isInTrash: boolean;
}

/** A tree at one moment, told by how it differs from what is stored. `new Draft(tree)` is the stored tree. */
export class Draft {
  /** The rows in memory that the root or a top of the trash leads to, parents first. */
  readonly listed = new Map<Row, Standing>();
  readonly edits = new Map<Row, Edit>();
  /** The rows whose lists of permissions are not the stored ones. */
  readonly acls = new Map<Row, NodeAcls>();
  /** The rows that are new, or have another parent or name. */
  readonly places = new Map<Row, RowPlace>();
  /** For each node that is new, or whose children have come, gone or moved: those that are in memory. */
  readonly listings = new Map<Row, readonly Child[]>();
  /** The tops that have gone into the trash, and with `undefined` those that have been put back. */
  readonly trash = new Map<Row, TrashEntry | undefined>();
  /** The tops of the stored subtrees that have gone. */
  readonly removed: LoadedRow[] = [];
  /** The new nodes that were given an id, and get no row after all. */
  readonly discarded: NewRow[] = [];
  private paths: Map<Row, string> | undefined = undefined;

  constructor(
    readonly tree: LoadedTree,
    /** How many of the tree's loaded rows it has seen. */
    private rowsSeen = 0,
  ) {}

  /** Whether it would write no row of a node. */
  get isEmpty(): boolean {
    const { edits, acls, listings, trash, removed } = this;
    return edits.size === 0 && acls.size === 0 && listings.size === 0 && trash.size === 0 && removed.length === 0;
  }

  list(row: Row, parent: Standing | undefined, isInTrash = parent?.isInTrash ?? false): void {
    this.listed.set(row, { depth: parent ? parent.depth + 1 : 0, site: asSite(row.node) ?? parent?.site, isInTrash });
  }

  /** Such a top does not depend on its `storedParent`, which need not be its former parent. */
  listAsStoredInTrash(row: LoadedRow): void {
    const above = this.listed.get(row.storedParent!);
    const site = above ? above.site : this.tree.scopes.siteOf(row.storedParent!.node);
    this.list(row, { depth: above?.depth ?? 0, site, isInTrash: true });
  }

  /** Whether the root leads to a row. */
  isInTree(row: Row): boolean {
    return this.listed.get(row)?.isInTrash === false;
  }

  /** Of a listed row, if it is a top of the trash. */
  trashEntryOf(row: Row): TrashEntry | undefined {
    return this.trash.has(row) || !row.isStored ? this.trash.get(row) : row.trashEntry;
  }

  /** Takes in the rows that have been loaded since. At its moment they were as they are stored. */
  catchUp(): void {
    const { loaded } = this.tree;
    for (; this.rowsSeen < loaded.length; this.rowsSeen++) {
      const row = loaded[this.rowsSeen]!;
      const parent = row.storedParent && this.listed.get(row.storedParent);
      if (row.trashEntry) this.listAsStoredInTrash(row);
      else if (parent || !row.storedParent) this.list(row, parent);
    }
  }

  /** Of a listed row. */
  aclsOf(row: Row): NodeAcls {
    return this.acls.get(row) ?? (row.isStored ? row.acls : NO_ACLS);
  }

  /** Of a listed row. The root has none. */
  placeOf(row: Row): RowPlace | undefined {
    const place = this.places.get(row);
    if (place || !row.isStored || !row.storedParent) return place;
    return { parent: row.storedParent, key: row.storedKey, name: row.storedName };
  }

  /** Of a row in the tree. Each path is made once, from its parent's. */
  pathOf(row: Row): string {
    const paths = (this.paths ??= new Map([[this.tree.root!, '']]));
    const way: Row[] = [];
    let known = row;
    for (; !paths.has(known); known = this.placeOf(known)!.parent) way.push(known);
    let path = paths.get(known)!;
    for (const each of way.reverse()) {
      path += `/${escapeName(this.placeOf(each)!.name)}`;
      paths.set(each, path);
    }
    return path || '/';
  }
}
