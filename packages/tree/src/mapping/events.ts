import { audienceOf, mayBeHeard, type Audience, type Delivery } from '@adaptree/component/internal';
import type { Class } from '@adaptree/interface';
import { badArgument, checkObject, isObject } from '@adaptree/interface/internal';
import { ISublocations } from '@adaptree/location';
import { assign, beforeChangeEnds, Notes } from '../structure/change.js';
import { isAnyNodeOwned } from '../structure/owners.js';
import { held, ownChildrenOf, reach } from '../structure/kinship.js';
import { Slot } from '../structure/slot.js';
import { detachments, type Way } from './base.js';
import { post } from './delivery.js';
import { defaultEventClasses, NodeMovedEvent, type NodeEventClasses } from './event-classes.js';
import { partialStorageOf } from './store.js';

const suppressions = new WeakMap<object, number>();
let suppressionsOfAll = 0;

function countSuppression(node: object | undefined, step: number): void {
  if (node) suppressions.set(node, (suppressions.get(node) ?? 0) + step);
  else suppressionsOfAll += step;
}

/** Runs `fn` while a node, or else every node, sends no events. */
export function suppressing<T>(node: object | undefined, fn: () => T): T {
  countSuppression(node, 1);
  try {
    return fn();
  } finally {
    countSuppression(node, -1);
  }
}

function isSilent(node: object): boolean {
  return suppressionsOfAll > 0 || Boolean(suppressions.get(node));
}

/** Set on the prototype of a class whose nodes choose their event classes in `events`. */
export const choosesEvents = new Slot<true>('choosesEvents');

function eventClassOf<Kind extends keyof NodeEventClasses>(node: object, kind: Kind): NodeEventClasses[Kind] {
  if (!choosesEvents.get(node)) return defaultEventClasses[kind];
  const { events } = node as { events: Partial<NodeEventClasses> };
  checkObject(events, 'events');
  const chosen = events[kind] ?? defaultEventClasses[kind];
  const Usual: Class = defaultEventClasses[kind];
  if (chosen === Usual || chosen.prototype instanceof Usual) return chosen;
  throw badArgument(`events.${kind}`, `a subclass of ${Usual.name}`, chosen);
}

/** The deliveries of an event, for the sites of some places as they were when it happened. */
type FindDeliveries = (event: object) => Delivery[];

/** Finding a site means climbing to it, which is put off, mostly for good, if no handler takes these events now. */
function listenersAt(places: readonly unknown[], Events: readonly { prototype: object }[]): FindDeliveries {
  const isExpected = Events.some(({ prototype }) => mayBeHeard(Object.create(prototype)));
  const audience = isExpected ? audienceOf(...places) : undefined;
  return (event) => (mayBeHeard(event) ? deliveriesTo(audience ?? audienceOf(...places), event) : []);
}

const announced = new Notes(() => ({ created: false, modified: false, reordered: false }));

/** An event about the node itself. One change sends it once, however many steps it has. */
export function announceOwn(node: object, kind: 'created' | 'modified' | 'reordered'): void {
  if (isSilent(node)) return;
  const note = announced.on(node);
  if (note[kind]) return;
  assign(note, kind, true);
  const Event = eventClassOf(node, kind);
  const findDeliveries = listenersAt([node], [Event]);
  post(() => findDeliveries(new Event(node)));
}

type Half = 'removed' | 'added';

/** A removal and an addition that belong together. Each half is struck off when a parent has announced it. */
interface Move {
  readonly way: Way;
  readonly unannounced: Set<Half>;
  readonly Event: typeof NodeMovedEvent;
  readonly findDeliveries: FindDeliveries;
}

const journeys = new Notes(() => ({ moves: [] as readonly Move[], original: undefined as object | undefined }));

/** Notes that a child which this change adds is a copy. */
export function noteCopy(copy: object, original: object): void {
  journeys.on(copy).original = original;
}

/** Notes that a child's removal and addition in this change are one move, which the sites at both ends hear of. */
export function noteMove(sender: object, child: object, way: Way): void {
  const Event = eventClassOf(sender, 'moved');
  const findDeliveries = listenersAt([way.oldParent, way.newParent], [Event]);
  const move: Move = { way, unannounced: new Set(['removed', 'added']), Event, findDeliveries };
  const journey = journeys.on(child);
  assign(journey, 'moves', [...journey.moves, move]);
}

function hasHalf({ way, unannounced }: Move, half: Half, parent: object, name: string): boolean {
  if (!unannounced.has(half)) return false;
  if (half === 'removed') return way.oldParent === parent && way.oldName === name;
  return way.newParent === parent && way.newName === name;
}

/** Only the whole change tells what became of a child. A move is sent once, if either parent announces its half. */
export function announceChild(parent: object, name: string, child: unknown, half: Half): void {
  if (isSilent(parent)) return;
  const journey = journeys.on(child);
  const detachment = detachments.on(child);
  const Event = eventClassOf(parent, half);
  const Detached = eventClassOf(parent, 'detached');
  const findDeliveries = listenersAt([parent], half === 'removed' ? [Event, Detached] : [Event]);
  if (isAnyNodeOwned() && isObject(child)) {
    beforeChangeEnds(() => {
      const move = journey.moves.find((each) => hasHalf(each, half, parent, name));
      if (move) requireLoadedIfHeard(child, move.Event, [move.way.oldParent, move.way.newParent]);
      else requireLoadedIfHeard(child, half === 'removed' && detachment.isDetached ? Detached : Event, [parent]);
    });
  }
  post(() => {
    const move = journey.moves.find((each) => hasHalf(each, half, parent, name));
    if (!move) {
      const Class = half === 'removed' && detachment.isDetached ? Detached : Event;
      const event = new Class(child, parent, name);
      // Not through the constructor, to which a subclass may have given arguments of its own.
      if (half === 'added' && journey.original) Object.assign(event, { original: journey.original });
      return findDeliveries(event);
    }
    move.unannounced.delete(half);
    const wasSent = move.unannounced.size === 0;
    if (wasSent) return [];
    const { oldParent, oldName, newParent, newName } = move.way;
    return move.findDeliveries(new move.Event(child, oldParent, oldName, newParent, newName));
  });
}

/** A handler must not miss the nodes of a subtree that are not loaded, so the change is refused instead. */
function requireLoadedIfHeard(top: object, Event: { prototype: object }, places: readonly unknown[]): void {
  const event: object = Object.create(Event.prototype);
  if (!mayBeHeard(event) || !audienceOf(...places).hearsObjectsOf(event)) return;
  for (const node of reach(top, ownChildrenOf)) partialStorageOf(node)?.requireAllFor(top);
}

function childrenInMemory(node: object): Iterable<object> {
  if (held in node) return ownChildrenOf(node);
  return [...(ISublocations.query(node)?.sublocations() ?? [])].filter(isObject);
}

/** A move reaches the descendants too. They are walked only if a handler could match, so a large subtree stays cheap. */
function deliveriesTo(audience: Audience, event: object): Delivery[] {
  const own = audience.deliveriesOf(event);
  if (!(event instanceof NodeMovedEvent)) return own;
  const { object } = event;
  const hasChildren = isObject(object) && !childrenInMemory(object)[Symbol.iterator]().next().done;
  if (!hasChildren || !audience.hearsObjectsOf(event)) return own;
  const descendants = [...reach(object, childrenInMemory)].slice(1);
  return own.concat(descendants.flatMap((descendant) => audience.deliveriesFor(descendant, event)));
}
