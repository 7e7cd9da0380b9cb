import type { Interface } from '@adaptree/interface';
import { interfaceSpec } from '@adaptree/interface/internal';
import { Cloner } from './cloner.js';

/**
 * Copies a whole graph, with its prototypes, cycles, property attributes and declarations.
 * Every object is first offered to its copy hooks. Constructors, getters and setters do not run.
 * @throws CopyError for what cannot be copied and has no hook.
 */
export function clone<T>(original: T): T {
  return new Cloner(original).run(false) as T;
}

/** Like `clone`, but the top copy has no `__parent__` and no `__name__`, ready to be put somewhere else. */
export function copy<T>(original: T): T {
  return new Cloner(original).run(true) as T;
}

/** `copy`, sharing the providers of `located` that are outside the subtree even if no hook is registered for them. */
export function copySubtree<T>(original: T, located: Interface): T {
  return new Cloner(original, interfaceSpec(located)).run(true) as T;
}
