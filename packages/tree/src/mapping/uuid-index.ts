import { copyHook } from '@adaptree/copy';
import { describe, unwrap } from '@adaptree/interface/internal';
import { UuidClashError } from '../errors.js';
import { onRefusal } from '../structure/change.js';
import { ownChildrenOf, reach } from '../structure/kinship.js';
import { Slot } from '../structure/slot.js';
import { keyOf, MappingBase } from './base.js';
import type { PartialStorage } from './partial.js';
import { partialStorageOf } from './store.js';
import { drawnUuidOf, uuidOf } from './uuid.js';

/** The nodes of one tree. Every one of them points here, so that none has to climb to the root. */
class TreeIndex {
  readonly members = new Set<MappingBase>();
  private readonly filed = new Map<string, MappingBase>();
  /** The members whose uuids were not drawn when they came. */
  private readonly unfiled = new Set<MappingBase>();
  /** The storages of those members below which there may be nodes that are not loaded. */
  private partial: Set<PartialStorage> | undefined = undefined;

  constructor(public isTrue: boolean) {}

  get byUuid(): Map<string, MappingBase> {
    for (const node of this.unfiled) {
      const uuid = uuidOf(node);
      if (uuid !== undefined) this.filed.set(uuid, node);
    }
    if (this.unfiled.size > 0) this.unfiled.clear();
    return this.filed;
  }

  /** `byUuid`, if what is loaded decides what it has under this uuid, or for `undefined` under any. */
  decidedFor(uuid: string | undefined): Map<string, MappingBase> {
    const { byUuid } = this;
    if (uuid !== undefined && byUuid.has(uuid)) {
      // All are of one transaction, so any will do.
      const [storage] = this.partial ?? [];
      storage?.requireShown(byUuid.get(uuid)!, uuid);
    } else {
      for (const storage of this.partial ?? []) storage.requireUuid(uuid);
    }
    return byUuid;
  }

  refuseClash(uuid: string | undefined, node: MappingBase): void {
    const other = uuid === undefined ? undefined : this.byUuid.get(uuid);
    if (!other || other === node) return;
    const message = `${describe(node)} and ${describe(other)} cannot be in one tree, as both have the uuid ${describe(uuid)}.`;
    throw new UuidClashError(`${message} Use deepCopy() for a subtree with new uuids.`, node);
  }

  add(node: MappingBase): void {
    const uuid = drawnUuidOf(node);
    this.refuseClash(uuid, node);
    if (uuid === undefined) this.unfiled.add(node);
    else this.filed.set(uuid, node);
    this.members.add(node);
    indexes.set(node, this);
    const storage = partialStorageOf(node);
    if (storage) (this.partial ??= new Set()).add(storage);
  }

  remove(node: MappingBase): void {
    this.members.delete(node);
    this.partial?.delete(partialStorageOf(node)!);
    if (!this.unfiled.delete(node)) this.filed.delete(uuidOf(node)!);
  }

  /** The next reader builds a new one. */
  discard(): void {
    this.isTrue = false;
    this.members.clear();
    this.filed.clear();
    this.unfiled.clear();
    this.partial = undefined;
  }

  /** A copy must not reach the rest of the tree through this. */
  [copyHook](): TreeIndex {
    return UNBUILT;
  }
}

const UNBUILT = new TreeIndex(false);
const indexes = new Slot<TreeIndex>('index', () => UNBUILT);

/** Has every tree that this node is in keep an index. */
export function demandIndex(node: object): void {
  indexes.set(node, UNBUILT);
}

export function demandsIndex(node: object): boolean {
  return indexes.get(node) !== undefined;
}

/** A `LocationProxy` is not: the node behind it has a tree, and an index, of its own. */
function isIndexable(node: unknown): node is MappingBase {
  return node instanceof MappingBase && unwrap(node) === node;
}

function* neighboursOf(node: MappingBase): Generator<MappingBase> {
  for (const child of ownChildrenOf(node)) if (isIndexable(child)) yield child;
  const parent = node.__parent__;
  if (isIndexable(parent) && parent[keyOf](node) !== undefined) yield parent;
}

function trueIndexOf(node: object): TreeIndex | undefined {
  const index = indexes.get(node);
  return index?.isTrue ? index : undefined;
}

export function indexOf(node: MappingBase): TreeIndex {
  const known = trueIndexOf(node);
  if (known) return known;
  const index = new TreeIndex(false);
  for (const member of reach(node, neighboursOf)) index.add(member);
  index.isTrue = true;
  // Built in the middle of a change, it would not be true of what a refusal leaves.
  discardOnRefusal(node);
  return index;
}

export function shareIndex(a: object, b: object): boolean {
  return isIndexable(b) && trueIndexOf(a) !== undefined && indexes.get(a) === indexes.get(b);
}

/** Makes one index of those of two trees that are about to be joined. The smaller moves into the larger. */
export function joinIndexes(parent: MappingBase, child: object): void {
  if (!(demandsIndex(parent) || demandsIndex(child)) || !isIndexable(child)) return;
  const ofChild = indexOf(child);
  const ofParent = indexOf(parent);
  const [small, large] = ofChild.members.size <= ofParent.members.size ? [ofChild, ofParent] : [ofParent, ofChild];
  for (const node of small.members) large.refuseClash(drawnUuidOf(node), node);
  for (const node of small.members) large.add(node);
  discardOnRefusal(parent, child);
}

/** Has the next reader build the index of a node's tree afresh. */
export function discardIndex(node: object): void {
  trueIndexOf(node)?.discard();
}

/** As `joinIndexes`, for a child that was loaded. It builds no index that nobody has asked for. */
export function joinLoaded(parent: MappingBase, child: object): void {
  if (trueIndexOf(parent)) joinIndexes(parent, child);
}

/** The nodes of the smaller of two trees. Both are walked in step, so the work is that of the smaller. */
function smallerTree(a: MappingBase, b: MappingBase): MappingBase[] {
  const sides = [a, b].map((start) => ({ walk: reach(start, neighboursOf), nodes: [] as MappingBase[] }));
  for (;;) {
    for (const { walk, nodes } of sides) {
      const step = walk.next();
      if (step.done) return nodes;
      nodes.push(step.value);
    }
  }
}

/** Makes two indexes after a child has left. */
export function splitIndex(parent: MappingBase, child: object): void {
  if (!shareIndex(parent, child)) return;
  const shared = indexes.get(parent)!;
  const own = new TreeIndex(true);
  for (const node of smallerTree(child as MappingBase, parent)) {
    shared.remove(node);
    own.add(node);
  }
  discardOnRefusal(parent, child);
}

function discardOnRefusal(...nodes: object[]): void {
  onRefusal(() => nodes.forEach((node) => indexes.get(node)!.discard()));
}

/** Files a node under the uuid that it is about to get. */
export function refile(node: MappingBase, uuid: string): void {
  if (!demandsIndex(node)) return;
  const index = indexOf(node);
  index.refuseClash(uuid, node);
  index.byUuid.delete(uuidOf(node)!);
  index.byUuid.set(uuid, node);
  discardOnRefusal(node);
}
