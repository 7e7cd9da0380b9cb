import { isObject } from '@adaptree/interface/internal';
import { ownerOf, watchDefaults } from '@adaptree/serializer/contract';
import type { Need, NodeAcls, Owner, RowOwner, LoadedRecord } from '@adaptree/serializer/contract';
import { NO_ACLS } from '../permissions/acl-text.js';
import type { NodeRow } from '../tables/format.js';
import { decodeName } from '../tables/keys.js';
import type { TrashEntry } from '../tables/trash.js';
import type { Transaction } from '../types.js';
import { foreignNode, nameTaken, notLoaded } from './refusals.js';

/** What rows need of a `Veil`. */
export interface VeilOfRows {
  readonly isLifted: boolean;
  hidesAny(children: Iterable<{ value: unknown; isFloating?: boolean }>): boolean;
}

/** What rows need of the tree that they are in. */
export interface TreeOfRows {
  readonly root: { readonly node: object } | undefined;
  readonly rows: ReadonlyMap<string, Row>;
  readonly transaction: Transaction | undefined;
  readonly veil: VeilOfRows | undefined;
  readonly trash: { delete(row: Row): void } | undefined;
  readonly isOpen: boolean;
  readonly hasSites: boolean;
  readonly uuidsLookedUp: ReadonlySet<string>;
  isRearranged: boolean;
  incomplete: number;
  checkChange(node: object): void;
  contains(node: unknown): boolean;
  claim(node: object): Row;
  makeDefault<T>(node: object, make: () => T): T;
  followMove(moved: object, nodes: Iterable<object>): void;
}

/** What a row needs of its record: all that a `LoadedRecord` shows to a transaction. */
export interface RowRecord extends Omit<LoadedRecord, 'readAnnotations' | 'inTodaysForm'> {
  /** Set by one that could not be read: whether nothing is to be found below it. */
  readonly hidesChildren?: boolean;
}

/** Where a row stands, unless it is the root. */
export interface RowPlace {
  readonly parent: Row;
  /** What the parent's storage calls it. */
  readonly key: string;
  /** What paths call it. */
  readonly name: string;
}

abstract class RowBase {
  constructor(
    readonly tree: TreeOfRows,
    readonly id: string,
    readonly node: object,
  ) {}

  checkChange(node: object): void {
    this.tree.checkChange(node);
  }

  expectDefault(node: object): void {
    watchDefaults(node);
  }
}

/** A node that is to get a row. */
export class NewRow extends RowBase implements Owner {
  readonly isStored = false;
}

/** A node that was loaded, with what the database has of it. */
export class LoadedRow extends RowBase implements RowOwner {
  readonly isStored = true;
  /** The uuids of its record when it was loaded. */
  uuids: readonly string[] = [];
  /** Its lists of permissions when it was loaded. */
  acls: NodeAcls = NO_ACLS;
  readonly storedKey: string;
  /** Its `__name__` when it was loaded. */
  storedName = '';
  /** What `RowSites` notes of the nearest site at or above its stored place. */
  site: unknown = undefined;
  /** Whether `tx.removeChild` or `tx.purge` is at work on it or in it, so that no row below needs its class. */
  isBeingCleared = false;
  /** Set for a top of the trash. It is loaded as if it had just been taken out of a former ancestor, its `storedParent`. */
  trashEntry: TrashEntry | undefined = undefined;

  constructor(
    tree: TreeOfRows,
    readonly stored: NodeRow,
    readonly storedParent: LoadedRow | undefined,
    readonly record: RowRecord,
  ) {
    super(tree, stored.id, record.node);
    this.storedKey = decodeName(stored.name);
  }

  get root(): object {
    return this.tree.root?.node ?? this.node;
  }

  get isUnreadable(): boolean {
    return this.record.hidesChildren !== undefined;
  }

  get followsMoves(): boolean {
    return this.tree.hasSites;
  }

  get veil(): VeilOfRows | undefined {
    const { veil } = this.tree;
    return veil?.isLifted ? undefined : veil;
  }

  nameTaken(key: string): Error {
    return nameTaken(this.node, key);
  }

  notLoaded(need: Need): Error {
    return notLoaded(need, this.tree.isOpen);
  }

  hasLookedUp(uuid: string): boolean {
    return this.tree.uuidsLookedUp.has(uuid);
  }

  checkArrival(value: unknown): void {
    const row = isObject(value) ? rowAround(value) : undefined;
    if (row && row.tree !== this.tree) throw foreignNode(value);
  }

  noteRearranged(): void {
    this.tree.isRearranged = true;
  }

  noteDeparture(child: object): void {
    // A handler of its removal must still find its transaction.
    const row = this.tree.claim(child);
    // It may have been trashed and then given a parent, which it leaves in another way now.
    this.tree.trash?.delete(row);
  }

  noteAllLoaded(): void {
    this.tree.incomplete--;
  }

  followMove(moved: object, nodes: Iterable<object>): void {
    this.tree.followMove(moved, nodes);
  }
}

export type Row = NewRow | LoadedRow;

/** The row of a node, or the one in whose record it is, in whichever transaction. */
export function rowAround(node: unknown): Row | undefined {
  return ownerOf(node) as Row | undefined;
}

/** The row of this very node, in whichever transaction. */
export function rowOf(node: unknown): Row | undefined {
  const row = rowAround(node);
  return row?.node === node ? row : undefined;
}
