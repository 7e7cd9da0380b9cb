import type { Change } from './changes.js';
import { isExclusive } from './keys.js';
import { tables } from './parts.js';
import type { Registration } from './registration.js';

// A plain registration replaces the one before it for good. One that is to be withdrawn later only covers it. Those that
// cover each other share a stack, whose top is in the table, so they can be withdrawn in any order and leave no trace.
const stacks = new WeakMap<Registration, Registration[]>();
const withdrawable = new WeakSet<Registration>();

/** Notes that a registration, which has just been added, will be withdrawn, and what it has replaced. */
export function cover(added: Registration, replaced: Registration | undefined): void {
  if (!isExclusive(added)) return;
  withdrawable.add(added);
  if (stacks.has(added)) return;
  const stack = replaced ? (stacks.get(replaced) ?? [replaced]) : [];
  stack.push(added);
  stacks.set(added, stack);
  if (replaced) stacks.set(replaced, stack);
}

/** Whether the key of a registration would be free if all were withdrawn that can be. */
export function restsOnNothing(present: Registration): boolean {
  return (stacks.get(present) ?? [present]).every((each) => withdrawable.has(each));
}

/** Puts a registration that is in no table at the bottom of a stack, where it waits until all above are withdrawn. */
export function slideUnder(fallback: Registration, present: Registration): void {
  const stack = stacks.get(present) ?? [present];
  stack.unshift(fallback);
  stacks.set(fallback, stack);
  stacks.set(present, stack);
}

/** Moves a registration below a rival in their stack, if it is above. Gives the change that this made to the table. */
export function yieldTo(loser: Registration, winner: Registration): Change | undefined {
  const stack = stacks.get(loser) ?? [];
  const target = stack.indexOf(winner);
  const position = stack.indexOf(loser);
  if (target < 0 || position < target || winner.disposed) return undefined;
  stack.splice(position, 1);
  stack.splice(target, 0, loser);
  return loser.registry[tables].remove(loser) ? { removed: loser, added: uncover(stack) } : undefined;
}

/** Takes a registration away for good, and brings back what it covered. Gives the change that this made to the table. */
export function withdraw(registration: Registration): Change {
  registration.disposed = true;
  const removed = registration.registry[tables].remove(registration) ? registration : undefined;
  const stack = stacks.get(registration);
  if (!stack) return { removed };
  const position = stack.indexOf(registration);
  const above = stack.slice(position + 1);
  const wasTop = above.every(({ disposed }) => disposed);
  stack.splice(position, 1);
  stacks.delete(registration);
  return { removed, added: wasTop ? uncover(stack) : undefined };
}

/** Puts back a registration that was removed, unless it is gone for good or its key is taken. */
export function reinstate(registration: Registration): Registration | undefined {
  if (registration.disposed) return undefined;
  const own = registration.registry[tables];
  const isTaken = isExclusive(registration) ? own.at(registration).length > 0 : own.has(registration);
  if (isTaken) return undefined;
  own.add(registration);
  return registration;
}

function uncover(stack: readonly Registration[]): Registration | undefined {
  const top = stack.findLast(({ disposed }) => !disposed);
  return top && reinstate(top);
}

/** Whether a registration is in its table, or waits under one that is. */
export function isInForce(registration: Registration): boolean {
  const stack = stacks.get(registration) ?? [registration];
  return !registration.disposed && stack.some((each) => each.registry[tables].has(each));
}
