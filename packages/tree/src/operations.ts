import { parentOf } from '@adaptree/component/internal';
import { badArgument, describe, getOrCreate, isObject, realLocation, unwrap } from '@adaptree/interface/internal';
import { ILocation, type LocationLike } from '@adaptree/location';
import { copyForPlacement } from '@adaptree/location/internal';
import { UnsupportedOperationError } from './errors.js';
import { ATTRS, innerKey, isReserved, keyOf, MappingBase, publicKey } from './mapping/base.js';
import { noteCopy } from './mapping/events.js';
import { checkNameIsFree, checkNameIsNotReserved, freeName } from './mapping/names.js';
import { markPosition } from './mapping/store.js';
import type { Mapping } from './mapping/types.js';
import { change } from './structure/change.js';
import { leaveParents, parentsOf, refuseCycle } from './structure/kinship.js';
import { ceaseToBeRoot } from './structure/roots.js';

function checkNode(node: LocationLike, argument: string): LocationLike {
  if (ILocation.providedBy(node)) return realLocation(node);
  throw badArgument(argument, 'a node or another location', node);
}

function checkTarget(target: unknown, argument: string): MappingBase {
  if (target instanceof MappingBase) return unwrap(target);
  throw badArgument(argument, 'a node that holds its children by name', target);
}

function checkName(name: unknown, argument: string): string {
  if (typeof name === 'string' && name !== '') return name;
  throw badArgument(argument, 'a non-empty string', name, name === null ? ' Pass one: the node has none.' : '');
}

/** Read it after the change, as a handler may rename the node. */
type FinalName = () => string;

/** Stores a node as a listed child. */
function store(node: LocationLike, target: MappingBase, name: string): FinalName {
  target.set(name, node);
  if (parentOf(node) !== target) return () => name;
  // A user's behavior may have translated the name.
  if (node.__name__ !== name) checkNameIsNotReserved(target, node.__name__ ?? name);
  return () => node.__name__ ?? name;
}

/**
 * Moves a node into `target`, under `name` or else its own, and gives the name that it has afterwards.
 * A taken or reserved name gets a number: `a.txt` becomes `a-2.txt`, then `a-3.txt`.
 *
 * @example
 * ```ts
 * import { moveTo, Node } from 'adaptree/tree';
 *
 * const note = new Node();
 * const drafts = new Node().set('a.txt', note);
 * const archive = new Node().set('a.txt', new Node());
 * moveTo(note, archive); // => 'a-2.txt'
 * drafts.size; // => 0
 * ```
 */
export function moveTo(node: LocationLike, target: Mapping, name?: string): string {
  const child = checkNode(node, 'moveTo: the node');
  const parent = checkTarget(target, 'moveTo: the target');
  refuseCycle(parent, child);
  const own = parent[keyOf](child);
  const free = freeName(parent, checkName(name ?? child.__name__, 'moveTo: the name'), own);
  if (free === own) return own;
  const finalName = change(() => {
    const stored = store(child, parent, free);
    // It leaves its old parent even if the new one does not adopt.
    if (parentOf(child) !== parent) leaveParents(child);
    return stored;
  });
  return finalName();
}

/** Sites are announced as part of the change, so that a handler that fails leaves nothing behind. */
function storeCopies(wanted: ReadonlyMap<LocationLike, string>, target: MappingBase): string[] {
  const { copies, announceSites } = copyForPlacement([...wanted.keys()]);
  const finalNames = change(() => {
    const stored = Array.from(wanted, ([original, name], index) => {
      noteCopy(copies[index]!, original);
      ceaseToBeRoot(copies[index]!);
      return store(copies[index]!, target, freeName(target, name));
    });
    announceSites();
    return stored;
  });
  return finalNames.map((finalName) => finalName());
}

/**
 * Stores a deep copy of a node in `target`, named as by `moveTo`, and gives that name.
 * A copied site is set up as a loaded one is: it gets `NewLocalSiteEvent`, and keeps what was registered by hand.
 *
 * @example
 * ```ts
 * import { copyTo, Node } from 'adaptree/tree';
 *
 * const note = new Node();
 * const folder = new Node().set('note', note);
 * copyTo(note, folder); // => 'note-2'
 * ```
 */
export function copyTo(node: LocationLike, target: Mapping, name?: string): string {
  const original = checkNode(node, 'copyTo: the node');
  const parent = checkTarget(target, 'copyTo: the target');
  const wanted = checkName(name ?? original.__name__, 'copyTo: the name');
  return storeCopies(new Map([[original, wanted]]), parent)[0]!;
}

/** Those of a selection that lie inside no other. Each ancestor is visited once. */
function outermostOf(selection: ReadonlySet<LocationLike>): LocationLike[] {
  const childrenOf = new Map<object, object[]>();
  const seen = new Set<object>(selection);
  for (const node of seen) {
    for (const parent of parentsOf(node)) {
      getOrCreate(childrenOf, parent, () => []).push(node);
      seen.add(parent);
    }
  }
  const inside = new Set([...selection].flatMap((node) => childrenOf.get(node) ?? []));
  for (const node of inside) for (const child of childrenOf.get(node) ?? []) inside.add(child);
  return [...selection].filter((node) => !inside.has(node));
}

/**
 * Like `copyTo` for a selection, all or nothing. References among the nodes lead to their copies.
 * A node that lies inside another, or is given twice, is not stored again, and so has no name in the result.
 *
 * @example
 * ```ts
 * import { copyAllTo, Node } from 'adaptree/tree';
 *
 * const folder = new Node().update({ a: new Node(), b: new Node() });
 * copyAllTo(folder.values(), new Node()); // => ['a', 'b']
 * ```
 */
export function copyAllTo(nodes: Iterable<LocationLike>, target: Mapping): string[] {
  const isList = isObject(nodes) && Symbol.iterator in nodes && !ILocation.providedBy(nodes);
  if (!isList) throw badArgument('copyAllTo: the nodes', 'a list of nodes', nodes);
  const parent = checkTarget(target, 'copyAllTo: the target');
  const selection = new Set(Array.from(nodes, (node, index) => checkNode(node, `copyAllTo: nodes[${index}]`)));
  const wanted = new Map<LocationLike, string>();
  for (const node of outermostOf(selection)) {
    if (!node.__name__) throw badArgument('copyAllTo: each node', 'named', node, ' Use copyTo() to pass a name.');
    wanted.set(node, node.__name__);
  }
  return storeCopies(wanted, parent);
}

/**
 * Gives a child another name in its parent, where it keeps its position, and returns the name that it has afterwards.
 * @throws NameTakenError if a sibling has that name, or the parent reserves it.
 *
 * @example
 * ```ts
 * import { Node, rename } from 'adaptree/tree';
 *
 * const folder = new Node().update({ a: new Node(), b: new Node() });
 * rename(folder.getOrThrow('a'), 'z');
 * [...folder.keys()]; // => ['z', 'b']
 * rename(folder.getOrThrow('z'), 'b'); // throws NameTakenError
 * ```
 */
export function rename(node: LocationLike, name: string): string {
  const child = checkNode(node, 'rename: the node');
  const parent = unwrap(parentOf(child));
  const own = parent instanceof MappingBase ? parent[keyOf](child) : undefined;
  if (!(parent instanceof MappingBase) || own === undefined) {
    throw new UnsupportedOperationError(`Cannot rename ${describe(child)}: no node holds it by name.`, child);
  }
  const inner = parent[innerKey](checkName(name, 'rename: the name'));
  if (publicKey(parent, inner, name) === own) return own;
  // What is in one nodespace was never listed, and may go to another.
  const staysUnlisted = parent[isReserved](own) && name !== ATTRS && !parent.has(name);
  if (!staysUnlisted) checkNameIsFree(parent, name);

  const oldInner = parent[innerKey](own);
  const givePosition = oldInner === undefined ? undefined : markPosition(parent.storage, oldInner);
  const finalName = change(() => {
    const stored = store(child, parent, name);
    if (inner !== undefined) givePosition?.(inner);
    return stored;
  });
  return finalName();
}
