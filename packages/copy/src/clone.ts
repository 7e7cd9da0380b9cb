import type { RegistryCopy } from '@adaptree/component/internal';
import type { Interface } from '@adaptree/interface';
import { badArgument, interfaceSpec } from '@adaptree/interface/internal';
import { Cloner } from './run/cloner.js';

/**
 * Copies a whole graph, with its prototypes, cycles, property attributes and declarations.
 * Every object is first offered to its copy hooks. Constructors, getters and setters do not run.
 * @throws CopyError for what cannot be copied and has no hook.
 * @example
 * ```ts
 * import { clone } from 'adaptree/copy';
 *
 * class Basket {
 *   items = new Map([['tea', 2]]);
 * }
 * const basket = new Basket();
 * const second = clone(basket);
 * second.items.clear();
 * basket.items.size; // => 1
 * second instanceof Basket; // => true
 * ```
 */
export function clone<T>(original: T): T {
  return new Cloner([original], { detach: false }).run()[0] as T;
}

/**
 * Like `clone`, but the top copy has no `__parent__` and no `__name__`, ready to be put somewhere else.
 * @example
 * ```ts
 * import { copy } from 'adaptree/copy';
 * import { located, Location, registerLocationAdapters } from 'adaptree/location';
 *
 * registerLocationAdapters();
 * const page = located(new Location(), new Location(), 'page');
 * copy(page).__parent__; // => null
 * ```
 */
export function copy<T>(original: T): T {
  return new Cloner([original], { detach: true }).run()[0] as T;
}

/** The copies of a list, each with the type of its original. */
export type Copies<List> = List extends readonly unknown[]
  ? { -readonly [K in keyof List]: List[K] }
  : List extends Iterable<infer T>
    ? T[]
    : never;

/**
 * Gives one copy for each object, as `copy` would, but as of one subtree: references among them lead to the copies.
 * An object that lies inside another stays in that one's copy.
 */
export function copyAll<List extends Iterable<unknown> | []>(originals: List): Copies<List> {
  if (typeof originals !== 'object' || typeof originals?.[Symbol.iterator] !== 'function') {
    throw badArgument('copyAll: the argument', 'an array or another iterable', originals);
  }
  return new Cloner([...originals], { detach: true }).run() as Copies<List>;
}

/**
 * `copyAll`, sharing the providers of `located` that are outside even if no hook is registered for them. It also gives
 * the registries that it copied. With `getsPlace`, the caller has to announce those.
 */
export function copySubtrees<T>(
  originals: readonly T[],
  located: Interface,
  getsPlace: boolean,
): { copies: T[]; registries: readonly RegistryCopy[] } {
  const cloner = new Cloner(originals, { detach: true, alwaysBounded: interfaceSpec(located), getsPlace });
  return { copies: cloner.run() as T[], registries: cloner.registries };
}
