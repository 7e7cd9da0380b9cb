import { handle, notify, ObjectEvent } from '@adaptree/component';
import { audienceOf } from '@adaptree/component/internal';
import { isObject } from '@adaptree/interface/internal';
import { ISublocations } from '@adaptree/location';
import { afterChange, noteOn } from '../structure/change.js';
import { held, ownChildrenOf, reach } from '../structure/kinship.js';
import { Slot } from '../structure/slot.js';

/** A node with `Lifecycle` was constructed. The fields of its subclasses are not set yet. */
export class NodeCreatedEvent extends ObjectEvent {}

/** The attributes of a node with `AttributesLifecycle` have changed. */
export class NodeModifiedEvent extends ObjectEvent {}

/**
 * A child has a new parent or name. As in Zope, adding and removing are moves from and to nowhere.
 * The handlers of `(descendant, event)` get it too, for every descendant of the child.
 */
export class NodeMovedEvent extends ObjectEvent {
  constructor(
    object: unknown,
    /** Where it was, or `null`. */
    readonly oldParent: unknown,
    /** What it was called there, or `null`. */
    readonly oldName: string | null,
    /** Where it is now, or `null`. */
    readonly newParent: unknown,
    /** What it is called there, or `null`. */
    readonly newName: string | null,
  ) {
    super(object);
  }
}

/** A child that was in no other node has been stored. */
export class NodeAddedEvent extends NodeMovedEvent {
  constructor(object: unknown, newParent: unknown, newName: string) {
    super(object, null, null, newParent, newName);
  }
}

/** A child has been deleted or replaced. */
export class NodeRemovedEvent extends NodeMovedEvent {
  constructor(object: unknown, oldParent: unknown, oldName: string) {
    super(object, oldParent, oldName, null, null);
  }
}

/** A child has been taken out by `detach`. */
export class NodeDetachedEvent extends NodeRemovedEvent {}

const suppressions = new Slot<number>('suppressions');
const EVERY_NODE = {};

export function suppressing<T>(node: object | undefined, fn: () => T): T {
  const scope = node ?? EVERY_NODE;
  const count = (step: number): number => suppressions.set(scope, (suppressions.get(scope) ?? 0) + step);
  count(1);
  try {
    return fn();
  } finally {
    count(-1);
  }
}

function announce(sender: object, send: () => void): void {
  if (!suppressions.get(sender) && !suppressions.get(EVERY_NODE)) afterChange(send);
}

export function announceCreation(node: object): void {
  announce(node, () => notify(new NodeCreatedEvent(node)));
}

export function announceModification(node: object): void {
  const note = noteOn(node);
  announce(node, () => {
    if (note.modificationAnnounced) return;
    note.modificationAnnounced = true;
    notify(new NodeModifiedEvent(node));
  });
}

/** A move is a removal and an addition in one change, and is sent once, if either parent announces its half. */
export function announceChild(parent: object, name: string, child: unknown, happened: 'added' | 'removed'): void {
  const note = noteOn(child);
  announce(parent, () => {
    const half = happened === 'removed' ? 0 : 2;
    const move = note.moves?.find(
      ({ way, unannounced }) => unannounced.has(happened) && way[half] === parent && way[half + 1] === name,
    );
    if (move) {
      move.unannounced.delete(happened);
      if (move.unannounced.size > 0) dispatch(new NodeMovedEvent(child, ...move.way));
    } else if (happened === 'added') dispatch(new NodeAddedEvent(child, parent, name));
    else dispatch(new (note.detached ? NodeDetachedEvent : NodeRemovedEvent)(child, parent, name));
  });
}

function childrenInMemory(node: object): Iterable<object> {
  if (held in node) return ownChildrenOf(node);
  return [...(ISublocations.query(node)?.sublocations() ?? [])].filter(isObject);
}

/** Without such a handler the subtree is not walked, so that adding a large one stays cheap. */
function hasObjectHandler(event: NodeMovedEvent): boolean {
  return audienceOf().hearsObjectsOf(event);
}

function dispatch(event: NodeMovedEvent): void {
  const { object } = event;
  const hasChildren = isObject(object) && !childrenInMemory(object)[Symbol.iterator]().next().done;
  const descendants = hasChildren && hasObjectHandler(event) ? [...reach(object, childrenInMemory)].slice(1) : [];
  notify(event);
  for (const descendant of descendants) handle(descendant, event);
}
