import { parentOf } from '@adaptree/component/internal';
import { abridge, checkInterfaceOrClass, checkOptions, describe, specOf } from '@adaptree/interface/internal';
import { LocationError } from '@adaptree/location';
import { segmentsOf, unescapeName } from '@adaptree/location/internal';
import type { PathOptions } from '../types.js';
import type { Attempt } from './attempt.js';
import { childOf, loadedChildOf } from './calls.js';

/** Where a path leads, or how to say that it leads nowhere. */
export type Outcome = { readonly found: unknown } | { readonly createError: () => LocationError };

export async function followPath(
  attempt: Attempt,
  path: string | readonly string[],
  options: PathOptions,
): Promise<Outcome> {
  const segments = segmentsOf(path);
  checkOptions(options, 'The options', ['as']);
  const wanted = 'as' in options && checkInterfaceOrClass(options.as, 'The option `as`');
  const root = attempt.tree.root!.node;
  let here: unknown = root;

  const miss = (stepsTaken: number, missing: string | undefined, problem: () => string): Outcome => ({
    createError() {
      const [whole, resolved] = [segments, segments.slice(0, stepsTaken)].map((part) => `/${part.join('/')}`);
      const message = `Could not traverse ${describe(whole)}: ${abridge(resolved!)} ${problem()}.`;
      return new LocationError(message, here, resolved!, missing);
    },
  });
  const namesAfter = (index: number): string[] => {
    const turn = segments.indexOf('..', index);
    const rest = segments.slice(index + 1, turn < 0 ? undefined : turn);
    return rest.filter((segment) => segment !== '.').map(unescapeName);
  };

  // Where `..` leads from a child that does not know its parent.
  const trail: unknown[] = [];
  for (const [index, segment] of segments.entries()) {
    if (segment === '.') continue;
    if (segment === '..') {
      const cameFrom = trail.pop();
      if (here !== root) here = parentOf(here) ?? cameFrom;
      continue;
    }
    const name = unescapeName(segment);
    const child = loadedChildOf(here, name) ?? (await childOf(attempt, here, name, () => namesAfter(index)));
    if (child === undefined) return miss(index, name, () => `has no ${describe(name)}`);
    trail.push(here);
    here = child;
  }
  if (!wanted || specOf(here).implies(wanted)) return { found: here };
  return miss(segments.length, undefined, () => `is ${describe(here)}, which does not provide ${options.as!.name}`);
}
