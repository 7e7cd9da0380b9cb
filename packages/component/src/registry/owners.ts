import { getOrCreate, isObject } from '@adaptree/interface/internal';
import type { Registration } from './registration.js';

/** For each utility that can be disposed of, the registrations that have given it out. They are not kept alive. */
const owners = new WeakMap<object, WeakRef<Registration>[]>();

export function isDisposable(value: unknown): value is object & Partial<Disposable & AsyncDisposable> {
  if (!isObject(value)) return false;
  return [Symbol.asyncDispose, Symbol.dispose].some((key) => key !== undefined && key in value);
}

export function noteOwner(registration: Registration, utility: unknown): void {
  if (!isDisposable(utility)) return;
  const references = getOrCreate(owners, utility, () => []);
  references.push(new WeakRef(registration));
  // Now and then, so that registries which come and go leave nothing behind.
  if (references.length % 1024 === 0) owners.set(utility, references.filter(isAlive));
}

function isAlive(reference: WeakRef<Registration>): boolean {
  return reference.deref()?.disposed === false;
}

export function ownersOf(utility: object): Registration[] {
  return (owners.get(utility) ?? []).flatMap((reference) => reference.deref() ?? []);
}

export function forgetOwner(registration: Registration, utility: unknown): void {
  if (!isDisposable(utility)) return;
  const references = owners.get(utility) ?? [];
  const index = references.findIndex((reference) => reference.deref() === registration);
  if (index >= 0) references.splice(index, 1);
}
