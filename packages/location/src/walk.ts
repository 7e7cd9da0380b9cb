import { isObject } from '@adaptree/interface/internal';
import { ISublocations } from './interfaces.js';

/**
 * Yields an object and all below it, through `ISublocations`: each parent before its children, and those in their order.
 * An object that is listed twice is yielded once. Children are read only after their parent has been yielded.
 */
export function* walk(top: unknown): Generator<unknown, void, undefined> {
  const seen = new Set<object>();
  const levels: Iterator<unknown>[] = [[top].values()];
  for (let level = levels.at(-1); level; level = levels.at(-1)) {
    const { done, value: node } = level.next();
    if (done) {
      levels.pop();
    } else if (!isObject(node)) {
      yield node;
    } else if (!seen.has(node)) {
      seen.add(node);
      yield node;
      const children = ISublocations.query(node)?.sublocations();
      if (children) levels.push(children[Symbol.iterator]());
    }
  }
}
