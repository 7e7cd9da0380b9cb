// A handler may change the tree while other handlers have yet to hear of earlier changes. So each handler has an inbox,
// and hears what is waiting there before it hears anything newer.
import type { Registration } from '@adaptree/component';
import type { Delivery } from '@adaptree/component/internal';
import { getOrCreate } from '@adaptree/interface/internal';
import { UnsupportedOperationError } from '../errors.js';
import { afterChange, onRefusal, runAll } from '../structure/change.js';
import { Queue } from '../structure/queue.js';

/** One event on its way to its handlers. */
interface Announcement {
  readonly findDeliveries: () => Delivery[];
  /** How many events have led to it, each through a handler that made a change. */
  readonly generation: number;
  letters: Letter[] | undefined;
  /** It ends the delivery, as in `notify`, and belongs to the call that made the change. */
  failure: { error: unknown } | undefined;
}

interface Letter {
  readonly announcement: Announcement;
  readonly delivery: Delivery;
  isTaken: boolean;
}

/** With this many handlers running inside each other, a further event waits for them, so that the stack holds. */
const MOST_NESTED = 100;
const MOST_GENERATIONS = 1000;

/** Their handlers are looked up as late as can be, so that what one handler registers applies to the next event. */
const unaddressed = new Queue<Announcement>();
const inboxes = new Map<unknown, Queue<Letter>>();
const running: Announcement[] = [];
const postponed = new Queue<Announcement>();

/** Has an event delivered once the running change is whole, and before the call that made it returns. */
export function post(findDeliveries: () => Delivery[]): void {
  const generation = (running.at(-1)?.generation ?? 0) + 1;
  if (generation > MOST_GENERATIONS) {
    const message = 'Handlers of node events have made a chain of 1,000 changes, each in answer to the one before.';
    throw new UnsupportedOperationError(`${message} Let one of them stop, or use suppressEvents().`, undefined);
  }
  const announcement: Announcement = { findDeliveries, generation, letters: undefined, failure: undefined };
  unaddressed.add(announcement);
  onRefusal(() => unaddressed.retract());
  afterChange(() => {
    if (running.length >= MOST_NESTED) postponed.add(announcement);
    else if (running.length > 0) deliver(announcement);
    else runAll(withPostponed(announcement));
  });
}

function* withPostponed(first: Announcement): Generator<() => void> {
  yield () => deliver(first);
  while (!postponed.isEmpty) yield () => deliver(postponed.take()!);
}

function deliver(announcement: Announcement): void {
  while (!announcement.letters) address(unaddressed.take()!);
  for (const letter of announcement.letters) {
    while (!letter.isTaken) hand(takeOldest(recipientOf(letter.delivery)));
  }
  if (announcement.failure) throw announcement.failure.error;
}

/** A function that is registered for several events is one handler. */
function recipientOf({ handler }: Delivery): unknown {
  return (handler as Registration).factory;
}

function address(announcement: Announcement): void {
  announcement.letters = [];
  try {
    for (const delivery of announcement.findDeliveries()) {
      const letter: Letter = { announcement, delivery, isTaken: false };
      announcement.letters.push(letter);
      getOrCreate(inboxes, recipientOf(delivery), () => new Queue()).add(letter);
    }
  } catch (error) {
    announcement.failure = { error };
  }
}

function takeOldest(recipient: unknown): Letter {
  const inbox = inboxes.get(recipient)!;
  const letter = inbox.take()!;
  if (inbox.isEmpty) inboxes.delete(recipient);
  letter.isTaken = true;
  return letter;
}

function hand({ announcement, delivery }: Letter): void {
  if (announcement.failure) return;
  running.push(announcement);
  try {
    delivery();
  } catch (error) {
    announcement.failure ??= { error };
  } finally {
    running.pop();
  }
}
