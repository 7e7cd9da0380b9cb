// `tx.count` and `tx.children`.
import { describe } from '@adaptree/interface/internal';
import { childOf, storedChildrenOf, type Entry, type StoredChildren } from '@adaptree/serializer/contract';
import { KeyError, type Mapping } from '@adaptree/tree';
import { bearerOf } from '../nodes/look.js';
import { loadChild, loading, plainChildrenOf } from './calls.js';
import type { Session } from './session.js';

/** Of a node that has to be loaded whole and asked. */
function visibleKeysOf(session: Session, node: Mapping): string[] {
  const keys = [...node.keys()];
  if (!session.viewer) return keys;
  const shows = session.look();
  // Asking the node for a child that a factory has only promised would make it.
  const children = storedChildrenOf(node);
  const childCalled = (name: string): unknown =>
    children ? children.entries.get(children.keyFor(name) ?? name)?.value : childOf(node, name);
  return keys.filter((name) => shows(bearerOf(node, childCalled(name))));
}

export function countOf(session: Session, node: Mapping): Promise<number> {
  const children = plainChildrenOf(node);
  return children ? session.loader.count(children) : loading(session, () => visibleKeysOf(session, node).length);
}

function missingChild(node: object, name: string): KeyError {
  return new KeyError(`${describe(node)} has no child ${describe(name)} for a page to start after.`, node, name);
}

async function keysOfPage(
  session: Session,
  children: StoredChildren,
  after: string | undefined,
  limit: number,
): Promise<string[]> {
  const { entries, node } = children;
  if (after !== undefined) await loadChild(session, node, after);
  // No stored child is missing from the start of the page up to here.
  let reached = -Infinity;
  for (;;) {
    const shows = session.look();
    const isShown = (entry: Entry | undefined): boolean => entry !== undefined && shows(bearerOf(node, entry.value));
    if (after !== undefined && !isShown(entries.get(after))) throw missingChild(node, after);
    if (after !== undefined) reached = Math.max(reached, entries.get(after)!.slot);
    reached = Math.max(reached, children.loadedUpTo);
    const keys: string[] = [];
    for (let index = after === undefined ? 0 : entries.indexOf(after) + 1; keys.length < limit; index++) {
      const entry = children.entryAt(index);
      if (!entry || entry.slot > reached) break;
      if (isShown(entry)) keys.push(entry.key);
    }
    if (keys.length === limit || reached === Infinity) return keys;
    reached = await session.loader.page(children, reached, limit - keys.length);
  }
}

function keysOfListing(session: Session, node: Mapping, after: string | undefined, limit: number): string[] {
  const keys = visibleKeysOf(session, node);
  const start = after === undefined ? 0 : keys.indexOf(after) + 1;
  if (after !== undefined && start === 0) throw missingChild(node, after);
  return keys.slice(start, start + limit);
}

export async function pageOf(
  session: Session,
  node: Mapping,
  after: string | undefined,
  limit: number,
): Promise<[string, unknown][]> {
  const children = plainChildrenOf(node);
  const keys = children && (await keysOfPage(session, children, after, limit));
  return loading(session, () => {
    const shows = session.look();
    return (keys ?? keysOfListing(session, node, after, limit))
      .map((key): [string, unknown] => [key, childOf(node, key)])
      .filter(([, child]) => shows(bearerOf(node, child)));
  });
}
