import { InvalidArgumentError } from '@adaptree/interface';
import { abridge, describe, getOrCreate } from '@adaptree/interface/internal';
import type { Registration } from './registration.js';

type Earlier = Map<Registration, Registration[]>;

/**
 * Sorts registrations of different names by `before` and `after`. The one that asks is the one that moves: with
 * `before` it is drawn forward, and with `after` it waits.
 */
export function inDeclaredOrder(registrations: readonly Registration[]): readonly Registration[] {
  if (registrations.every(({ before, after }) => before.length === 0 && after.length === 0)) return registrations;
  const byName = new Map(registrations.map((each) => [each.name, each]));
  const named = (names: readonly string[]): Registration[] => names.flatMap((name) => byName.get(name) ?? []);

  const earlier: Earlier = new Map();
  for (const each of registrations) {
    getOrCreate(earlier, each, () => []).push(...named(each.after));
    for (const later of named(each.before)) getOrCreate(earlier, later, () => []).push(each);
  }

  const placed = new Set<Registration>();
  const waitingFor = new Map<Registration, Registration[]>();
  const pending = registrations.toReversed();
  for (let next = pending.pop(); next; next = pending.pop()) {
    const awaited = named(next.after).find((each) => !placed.has(each));
    if (awaited) {
      getOrCreate(waitingFor, awaited, () => []).push(next);
    } else {
      const released = place(next, earlier, placed).flatMap((each) => waitingFor.get(each) ?? []);
      for (const each of released.reverse()) pending.push(each);
    }
  }
  // What still waits is in a cycle, or behind one.
  for (const each of registrations) place(each, earlier, placed);
  return [...placed];
}

/** Places a registration behind all that must come earlier, and gives those that it has placed. */
function place(last: Registration, earlier: Earlier, placed: Set<Registration>): Registration[] {
  if (placed.has(last)) return [];
  const added: Registration[] = [];
  const path = [{ registration: last, next: 0 }];
  const opened = new Set([last]);
  for (let step = path.at(-1); step; step = path.at(-1)) {
    const first = earlier.get(step.registration)?.[step.next++];
    if (!first) {
      path.pop();
      placed.add(step.registration);
      added.push(step.registration);
    } else if (!placed.has(first)) {
      if (opened.has(first)) refuseCycle(first, path);
      opened.add(first);
      path.push({ registration: first, next: 0 });
    }
  }
  return added;
}

function refuseCycle(first: Registration, path: readonly { registration: Registration }[]): never {
  const backwards = path.map(({ registration }) => registration);
  const cycle = [first, ...backwards.slice(backwards.indexOf(first)).reverse()];
  const shown = abridge(cycle.map(({ name }) => describe(name)).join(' -> '));
  throw new InvalidArgumentError(
    `The order of ${first.provided.name} is a cycle, in which each comes before the next: ${shown}. ` +
      'Drop one `before` or `after`.',
  );
}
