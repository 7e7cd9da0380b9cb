import { getOrCreate, isObject } from '@adaptree/interface/internal';
import type { Registration } from './registration.js';

/** For each utility that can be disposed of, the registrations that have given it out. They are not kept alive. */
const holders = new WeakMap<object, WeakRef<Registration>[]>();

export function isDisposable(value: unknown): value is object & Partial<Disposable & AsyncDisposable> {
  if (!isObject(value)) return false;
  return [Symbol.asyncDispose, Symbol.dispose].some((key) => key !== undefined && key in value);
}

export function noteHolder(registration: Registration, utility: unknown): void {
  if (!isDisposable(utility)) return;
  const references = getOrCreate(holders, utility, () => []);
  references.push(new WeakRef(registration));
  // Now and then, so that registries which come and go leave nothing behind.
  if (references.length % 1024 === 0) holders.set(utility, references.filter(isAlive));
}

function isAlive(reference: WeakRef<Registration>): boolean {
  return reference.deref()?.disposed === false;
}

export function holdersOf(utility: object): Registration[] {
  return (holders.get(utility) ?? []).flatMap((reference) => reference.deref() ?? []);
}
