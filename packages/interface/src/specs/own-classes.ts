import type { Class } from '../model/interface.js';

const nodeClasses = new WeakSet<Class>();

/** Notes classes of our own that nodes are made of. They are so many that a diagnosis leaves them out. */
export function noteNodeClasses(...classes: Class[]): void {
  for (const each of classes) nodeClasses.add(each);
}

export function isOurNodeClass(owner: Class | undefined): boolean {
  return owner !== undefined && nodeClasses.has(owner);
}
