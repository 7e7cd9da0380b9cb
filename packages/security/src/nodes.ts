// From a node to what the rule reads.
import { Ascent } from '@adaptree/component/internal';
import { badArgument, describe, getOrCreate, isObject, isPromise } from '@adaptree/interface/internal';
import { aclsInForce, type NodeAcl, type NodeAcls } from '@adaptree/tree/internal';
import { checkEntries, type Entry } from './model/entries.js';
import type { Level } from './rule/level.js';
import { List } from './rule/list.js';

// Both are keyed by what never changes. Copies and transactions share a list's entries, and so its index.
const listsByEntries = new WeakMap<object, List>();
const listsByAcls = new WeakMap<NodeAcls, readonly List[]>();

export function checkNode(node: unknown, argument: string): object {
  if (isObject(node) && !isPromise(node)) return node;
  throw badArgument(argument, 'a node or another location', node, isObject(node) ? ' Await it first.' : '');
}

/** For entries that have been checked, so that they are not checked again. */
export function rememberList(id: string, entries: readonly Entry[]): void {
  listsByEntries.set(entries, new List(id, entries));
}

/** `node` is for the message about a list that cannot be read. */
export function listOf(id: string, { entries }: NodeAcl, node: unknown): List {
  const known = isObject(entries) ? listsByEntries.get(entries) : undefined;
  if (known?.id === id) return known;
  const label = `The entries of the stored list ${describe(id)} of ${describe(node)}`;
  const list = new List(id, checkEntries(entries, label));
  listsByEntries.set(entries as object, list);
  return list;
}

/** In the order of their ids, so that an explanation does not depend on which was set first. */
export function listsOf(acls: NodeAcls, node: unknown): readonly List[] {
  return getOrCreate(listsByAcls, acls, () => [...acls.keys()].sort().map((id) => listOf(id, acls.get(id)!, node)));
}

/** The nearest level at or above a node, or `undefined` if there is no list all the way up. */
export function levelOf(node: object, argument: string): Level | undefined {
  let nearest: Level | undefined;
  let highest: { above: Level | undefined } | undefined;
  for (const up = new Ascent(node); isObject(up.node); up.step()) {
    const acls = aclsInForce(up.node);
    if (acls.size === 0) continue;
    const level = { node: up.node, lists: listsOf(acls, up.node), above: undefined };
    if (highest) highest.above = level;
    else nearest = level;
    highest = level;
  }
  // What is no node has no lists, so it need not be looked at before.
  if (!nearest) checkNode(node, argument);
  return nearest;
}
