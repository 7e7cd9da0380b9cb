// How the calls of a transaction get from what is loaded to what they need.
import { childOf, storedChildrenOf, tryChange, type Need, type StoredChildren } from '@adaptree/serializer/contract';
import type { Loader } from '../nodes/loader.js';
import { bearerOf } from '../nodes/look.js';
import { rowOf } from '../nodes/row.js';
import type { Session } from './session.js';

type Outcome<T> = ReturnType<typeof tryChange<T>>;

const LISTED = { listedOnly: true };

function load(loader: Loader, need: Need): Promise<unknown> | undefined {
  if (need.kind === 'uuid') return loader.uuid(need.uuid, () => true);
  // The top of a subtree may be a new node.
  if ((rowOf(need.node)?.tree ?? loader.tree) !== loader.tree) return undefined;
  if (need.kind === 'child') return loader.path(storedChildrenOf(need.node)!, [need.key]);
  if (need.kind === 'count') return loader.count(storedChildrenOf(need.node)!);
  return loader.below([need.node], need.kind === 'subtree' ? Infinity : 1);
}

function isSame(a: Need, b: Need | undefined): boolean {
  return b !== undefined && Object.entries(a).every(([key, value]) => b[key as keyof Need] === value);
}

/** Tries an operation of the tree until it has all that it needs, or lacks what the loader does not give. */
async function supplying<T>(session: Session, loader: Loader, operation: () => T): Promise<Outcome<T>> {
  let supplied: Need | undefined;
  for (;;) {
    // Events are sent after the operation has returned, so their handlers have the veil.
    const outcome = session.withHandlers(() => tryChange(() => session.tree.unveiled(operation)));
    if ('result' in outcome) return outcome;
    const loaded = !isSame(outcome.need, supplied) && load(loader, outcome.need);
    if (!loaded) return outcome;
    supplied = outcome.need;
    await loaded;
  }
}

/** Runs an operation from which nothing is hidden, and loads what it needs. Each try that fails has changed nothing. */
export async function loading<T>(session: Session, operation: () => T): Promise<T> {
  const outcome = await supplying(session, session.loader.unscreened, operation);
  if ('result' in outcome) return outcome.result;
  throw outcome.error;
}

/** A hidden child is `undefined`, unless it is in memory. */
async function lookUp(session: Session, find: () => unknown): Promise<unknown> {
  const outcome = await supplying(session, session.loader, find);
  if ('result' in outcome) return outcome.result;
  if (session.viewer && outcome.need.kind === 'child') return undefined;
  throw outcome.error;
}

export async function getChild(session: Session, node: object, name: string): Promise<unknown> {
  const child = await lookUp(session, () => childOf(node, name));
  return child !== undefined && session.look()(bearerOf(node, child)) ? child : undefined;
}

export async function loadBelow(session: Session, top: object, depth: number): Promise<void> {
  const nodes = await session.loader.below([top], depth);
  const targets = depth === Infinity ? await session.loader.targetsOfLinks(nodes) : [];
  const { veil } = session.tree;
  // This call is made for the sake of the members, so here alone `tx.unrestricted` shows them what is hidden.
  if (veil && !session.viewer) for (const node of [...nodes, ...targets]) veil.reveal(node);
}

/**
 * The listed child of a name, or `undefined`. It may be a hidden one that leads to others.
 * `further` are the names that are likely to be asked for below it.
 */
export async function loadChild(
  session: Session,
  node: unknown,
  name: string,
  further: () => string[] = () => [],
): Promise<unknown> {
  const children = storedChildrenOf(node);
  const key = children?.keyFor(name);
  if (children && key !== undefined && !children.knows(key)) {
    await session.loader.path(children, [key, ...further()]);
    if (session.viewer && !children.knows(key)) return undefined;
  }
  return loadedChildOf(session, node, name) ?? lookUp(session, () => childOf(node, name, LISTED));
}

/** `loadChild` without a promise, where the child is loaded and no behavior stands between a node and its storage. */
export function loadedChildOf({ tree }: Session, node: unknown, name: string): unknown {
  const child = plainChildrenOf(node)?.entries.get(name)?.value;
  return child !== undefined && tree.unveiled(() => childOf(node, name)) === child ? child : undefined;
}

export function plainChildrenOf(node: unknown): StoredChildren | undefined {
  const children = storedChildrenOf(node);
  return children?.isListing ? children : undefined;
}
