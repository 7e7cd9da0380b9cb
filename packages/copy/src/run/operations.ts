// What adaptree's own hooks may do with the run that they are part of. Each takes their `copyOf` or their `translate`.
import type { CopyOf } from '../hooks/hooks.js';
import { runKey, type Cloner } from './cloner.js';

/** `undefined` if a user has called the hook with a function of their own. */
function runOf(copyOf: CopyOf): Cloner | undefined {
  return (copyOf as { [runKey]?: Cloner })[runKey];
}

/** Counts an object, and so all below it, as part of the subtree. */
export function includeInCopy(copyOf: CopyOf, node: object): void {
  runOf(copyOf)?.boundary.include(node);
}

export function isInsideCopy(copyOf: CopyOf, node: unknown): boolean {
  return runOf(copyOf)?.boundary.contains(node) ?? false;
}

/** The copy that the run has made of an object so far, else the object. It never causes a copy. */
export function copyMadeOf(copyOf: CopyOf, original: object): unknown {
  return runOf(copyOf)?.copyMadeOf(original) ?? original;
}

/** Has a function run once nothing more will be copied, after all that `register` was given. */
export function afterCopy(copyOf: CopyOf, callback: () => void): void {
  runOf(copyOf)?.lastCallbacks.push(callback);
}
