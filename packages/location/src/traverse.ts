import { parentOf } from '@adaptree/component/internal';
import { classImplements, type Class, type Interface } from '@adaptree/interface';
import { abridge, badArgument, checkOptions } from '@adaptree/interface/internal';
import { checkString, describe, isObject, specOf, wantedBy } from '@adaptree/interface/internal';
import { LocationError } from './errors.js';
import { getRoot } from './info.js';
import { ILocation, ISublocations, ITraversable } from './interfaces.js';
import { escapeName, unescapeName } from './names.js';
import { LocationProxy } from './proxy.js';
import { IRoot, nameOf } from './root.js';

/** What `traverse` takes. */
export interface TraverseOptions<T = unknown> {
  /** Wrap objects that have no place of their own in a `LocationProxy`, so that they have paths. */
  locate?: boolean;
  /** An interface that the result must provide, or its class. It gives the result its type. */
  as?: Interface<T> | Class<T>;
}

/** Stands for a start that has no place in any tree, so that what is found below it has a path. */
class RootProxy extends LocationProxy {}
classImplements(RootProxy, IRoot);

function isPlaced(object: unknown): boolean {
  return ILocation.providedBy(object) || IRoot.providedBy(object) || parentOf(object) !== null;
}

function ownEntry(container: object, name: string): unknown {
  const prototype: unknown = Object.getPrototypeOf(container);
  // Compared by depth, as another realm has another `Object.prototype`.
  const isPlain = Array.isArray(container) || prototype === null || Object.getPrototypeOf(prototype) === null;
  if (!isPlain || name === '__parent__' || !Object.prototype.propertyIsEnumerable.call(container, name))
    return undefined;
  const entry: unknown = Reflect.get(container, name);
  return typeof entry === 'function' ? undefined : entry;
}

/** The first way that a container offers is the only one tried, so that it can also hide a name. */
function childOf(container: unknown, name: string): unknown {
  const traversable = ITraversable.query(container);
  if (traversable) return traversable.traverse(name);
  if (!isObject(container)) return undefined;
  if ('get' in container && typeof container.get === 'function') return container.get(name);
  const children = ISublocations.query(container);
  if (!children) return ownEntry(container, name);
  for (const child of children.sublocations()) if (nameOf(child) === name) return child;
  return undefined;
}

/** An array's names are written as segments too, so that one loop serves both. */
export function segmentsOf(path: string | readonly string[]): string[] {
  if (typeof path === 'string') return path.split('/').filter((segment) => segment !== '');
  if (!Array.isArray(path)) throw badArgument('The path', 'a string or an array of names', path);
  return [...path].map((name, index) => escapeName(checkString(name, `path[${index}]`)));
}

function resolve(
  start: unknown,
  path: string | readonly string[],
  options: TraverseOptions,
  onMiss: (createError: () => LocationError) => undefined,
): unknown {
  const segments = segmentsOf(path);
  checkOptions(options, 'The options', ['locate', 'as']);
  const wanted = wantedBy(options);
  const isAbsolute = typeof path === 'string' && path.startsWith('/');
  let here = start;
  if (!isPlaced(start)) here = options.locate && isObject(start) ? new RootProxy(start) : start;
  else if (isAbsolute) here = getRoot(start);

  const miss = (stepsTaken: number, missing: string | undefined, problem: () => string): undefined =>
    onMiss(() => {
      const [whole, resolved] = [segments, segments.slice(0, stepsTaken)].map(
        (part) => (isAbsolute ? '/' : '') + part.join('/'),
      );
      const where = abridge(resolved!) || 'the start';
      return new LocationError(
        `Could not traverse ${describe(whole)}: ${where} ${problem()}.`,
        here,
        resolved!,
        missing,
      );
    });

  // Where `..` leads from objects that do not know their parent.
  const trail: unknown[] = [];
  for (const [index, segment] of segments.entries()) {
    if (segment === '.') continue;
    if (segment === '..') {
      const cameFrom = trail.pop();
      if (!IRoot.providedBy(here)) here = parentOf(here) ?? cameFrom ?? here;
      continue;
    }
    const name = unescapeName(segment);
    const child = childOf(here, name);
    if (child === undefined) return miss(index, name, () => `has no ${describe(name)}`);
    trail.push(here);
    const needsPlace = options.locate && isObject(child) && parentOf(child) === null && !IRoot.providedBy(child);
    here = needsPlace ? new LocationProxy(child, here, name) : child;
  }
  if (!wanted || specOf(here).implies(wanted)) return here;
  return miss(segments.length, undefined, () => `is ${describe(here)}, which does not provide ${options.as!.name}`);
}

/**
 * Follows a path, or an array of literal names. A leading `/` starts at the root, `.` stays and `..` goes up.
 * A step uses the `ITraversable` adapter, else the object's `get(name)`, else the sublocation of that name,
 * else an own entry of a plain object or array.
 * @throws LocationError with the part of the path that did resolve.
 * @example
 * ```ts
 * import { traverse } from 'adaptree/location';
 *
 * const root = { docs: { intro: 'Welcome' } };
 * traverse(root, 'docs/intro'); // => 'Welcome'
 * traverse(root, 'docs/missing'); // throws LocationError
 * ```
 */
export function traverse<T = unknown>(
  start: unknown,
  path: string | readonly string[],
  options: TraverseOptions<T> = {},
): NoInfer<T> {
  return resolve(start, path, options, (createError) => {
    throw createError();
  }) as T;
}

/** Like `traverse`, but gives `undefined` where that throws `LocationError`. */
export function queryTraverse<T = unknown>(
  start: unknown,
  path: string | readonly string[],
  options: TraverseOptions<T> = {},
): NoInfer<T> | undefined {
  return resolve(start, path, options, () => undefined) as T | undefined;
}
