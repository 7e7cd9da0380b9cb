// How the calls of a transaction get from what is loaded to what they need.
import { describe } from '@adaptree/interface/internal';
import { KeyError } from '@adaptree/tree';
import { afterChange, change, innerKey, MappingBase, ownChild } from '@adaptree/tree/internal';
import type { StoredChildren } from '../nodes/children.js';
import type { Loader } from '../nodes/loader.js';
import { needOf, type Need } from '../nodes/needs.js';
import { rowOf, storedChildrenOf } from '../nodes/row.js';
import type { Attempt } from './attempt.js';

function load(loader: Loader, need: Need): Promise<unknown> | undefined {
  if (need.kind === 'link') return undefined;
  if (need.kind === 'uuid') return loader.uuid(need.uuid, () => true);
  // The top of a subtree may be a new node.
  if ((rowOf(need.node)?.tree ?? loader.tree) !== loader.tree) return undefined;
  if (need.kind === 'child') return loader.path(storedChildrenOf(need.node)!, [need.key]);
  if (need.kind === 'count') return loader.count(storedChildrenOf(need.node)!);
  return loader.below(need.node, need.kind === 'subtree' ? Infinity : 1);
}

function isSame(a: Need, b: Need | undefined): boolean {
  return b !== undefined && Object.entries(a).every(([key, value]) => b[key as keyof Need] === value);
}

/** Tries an operation of the tree until it has all that it needs. Each try that fails has changed nothing. */
export async function loading<T>(attempt: Attempt, operation: () => T): Promise<T> {
  let supplied: Need | undefined;
  for (;;) {
    let isMade = false;
    try {
      return attempt.withHandlers(() =>
        change(() => {
          afterChange(() => (isMade = true));
          return operation();
        }),
      );
    } catch (error) {
      // What a handler lacks afterwards is its own affair: the change must not be made twice.
      const need = isMade ? undefined : needOf(error);
      const loaded = need && !isSame(need, supplied) && load(attempt.loader, need);
      if (!loaded) throw error;
      supplied = need;
      await loaded;
    }
  }
}

/** The listed child of a name, or `undefined`. `further` are the names that are likely to be asked for below it. */
export async function childOf(
  attempt: Attempt,
  node: unknown,
  name: string,
  further: () => string[] = () => [],
): Promise<unknown> {
  const key = node instanceof MappingBase ? node[innerKey](name) : undefined;
  if (key === undefined) return undefined;
  const children = storedChildrenOf(node);
  if (children && !children.decides(key)) await attempt.loader.path(children, [key, ...further()]);
  return loadedChildOf(node, name) ?? loading(attempt, () => ownChild(node as MappingBase, name));
}

/** `childOf` without a promise, where the child is loaded and no behavior stands between a node and its storage. */
export function loadedChildOf(node: unknown, name: string): unknown {
  const child = plainChildrenOf(node)?.entries.get(name)?.value;
  return child !== undefined && ownChild(node as MappingBase, name) === child ? child : undefined;
}

/** The storage of a stored node that lists just what is in it. Any other has to be loaded whole and asked. */
function plainChildrenOf(node: unknown): StoredChildren | undefined {
  const children = storedChildrenOf(node);
  return children?.node.keys === MappingBase.prototype.keys ? children : undefined;
}

export async function countOf(attempt: Attempt, node: MappingBase): Promise<number> {
  const children = plainChildrenOf(node);
  if (!children) return loading(attempt, () => [...node.keys()].length);
  await attempt.loader.count(children);
  return children.size;
}

function missingChild(node: object, name: string): KeyError {
  return new KeyError(`${describe(node)} has no child ${describe(name)} for a page to start after.`, node, name);
}

async function keysOfPage(
  attempt: Attempt,
  children: StoredChildren,
  after: string | undefined,
  limit: number,
): Promise<string[]> {
  const { entries, node } = children;
  if (after !== undefined) await childOf(attempt, node, after);
  // No stored child is missing from the start of the page up to here.
  let reached = -Infinity;
  for (;;) {
    if (after !== undefined && !entries.has(after)) throw missingChild(node, after);
    if (after !== undefined) reached = Math.max(reached, entries.get(after)!.slot);
    reached = Math.max(reached, children.loadedUpTo);
    const keys: string[] = [];
    for (let index = after === undefined ? 0 : entries.indexOf(after) + 1; keys.length < limit; index++) {
      const entry = children.entryAt(index);
      if (!entry || entry.slot > reached) break;
      keys.push(entry.key);
    }
    if (keys.length === limit || reached === Infinity) return keys;
    reached = await attempt.loader.page(children, reached, limit - keys.length);
  }
}

function keysOfListing(node: MappingBase, after: string | undefined, limit: number): string[] {
  const keys = [...node.keys()];
  const start = after === undefined ? 0 : keys.indexOf(after) + 1;
  if (after !== undefined && start === 0) throw missingChild(node, after);
  return keys.slice(start, start + limit);
}

export async function pageOf(
  attempt: Attempt,
  node: MappingBase,
  after: string | undefined,
  limit: number,
): Promise<[string, unknown][]> {
  const children = plainChildrenOf(node);
  const keys = children && (await keysOfPage(attempt, children, after, limit));
  return loading(attempt, () => (keys ?? keysOfListing(node, after, limit)).map((key) => [key, ownChild(node, key)]));
}
