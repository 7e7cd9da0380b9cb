// What an operation lacks, so that a store can load it and try again.
import { tellsWhatToLoad } from '../mapping/partial.js';
import { afterChange, change } from '../structure/change.js';

export type Need =
  | { readonly kind: 'child'; readonly node: object; readonly key: string; readonly name: string }
  | { readonly kind: 'children' | 'count' | 'subtree'; readonly node: object }
  | { readonly kind: 'uuid'; readonly uuid: string };

const needs = new WeakMap<object, Need>();

/** Marks an error as one that loading would cure. */
export function lacking(need: Need, error: Error): Error {
  tellsWhatToLoad.set(error, true);
  needs.set(error, need);
  return error;
}

export type Outcome<T> = { readonly result: T } | { readonly need: Need; readonly error: unknown };

export function tryChange<T>(operation: () => T): Outcome<T> {
  let isMade = false;
  try {
    const result = change(() => {
      afterChange(() => (isMade = true));
      return operation();
    });
    return { result };
  } catch (error) {
    // What a handler lacks afterwards is its own affair: the change must not be made twice.
    const need = isMade ? undefined : needs.get(error as object);
    if (!need) throw error;
    return { need, error };
  }
}
