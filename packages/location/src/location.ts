import { Ascent, findUpwards } from '@adaptree/component/internal';
import { classImplements } from '@adaptree/interface';
import {
  addSelfReference,
  noteNodeClasses,
  selfReferenceKey,
  checkFunction,
  checkObject,
  checkString,
  realLocation,
  stampCopy,
  type Subclass,
} from '@adaptree/interface/internal';
import { ILocation, type LocationLike, type Placed } from './interfaces.js';

/** A base class for objects with a place in a tree. */
export class Location {
  /** The object that contains it, or `null`. */
  __parent__: unknown = null;
  /** Its name within that parent, or `null`. */
  __name__: string | null = null;

  constructor() {
    addSelfReference(this);
  }
}
noteNodeClasses(Location);
classImplements(Location, ILocation);
stampCopy(Location.prototype);

/** A subclass of `Base` that is also a location: `class Folder extends Located(Map<string, Page>) {}`. */
export function Located<Base extends abstract new (...args: never) => object>(Base: Base): LocatedClass<NoInfer<Base>> {
  const Mixed = class extends (checkFunction(Base, 'Located: the base') as new () => object) {
    __parent__: unknown = (this as Partial<Location>).__parent__ ?? null;
    __name__: string | null = (this as Partial<Location>).__name__ ?? null;

    constructor(...args: []) {
      super(...args);
      if (!Object.hasOwn(this, selfReferenceKey)) addSelfReference(this);
    }
  };
  // Messages name an object by its class.
  Object.defineProperty(Mixed, 'name', { value: Base.name });
  classImplements(Mixed, ILocation);
  stampCopy(Mixed.prototype);
  noteNodeClasses(Mixed);
  return Mixed as never;
}

/** What `Located` makes of a class: the same statics, type parameters and arguments, and instances that are locations. */
export type LocatedClass<Base extends abstract new (...args: never) => object> = Subclass<Base, Location>;

export function checkName(name: unknown): string | null {
  return name === undefined || name === null ? null : checkString(name, 'The name of a location');
}

/**
 * Sets an object's `__parent__` and `__name__`. It does not store the object in the parent.
 * @example
 * ```ts
 * import { locate, Location } from 'adaptree/location';
 *
 * const [folder, page] = [new Location(), new Location()];
 * locate(page, folder, 'page');
 * [page.__parent__ === folder, page.__name__]; // => [true, 'page']
 * ```
 */
export function locate(object: object, parent: unknown, name?: string | null): void {
  const location = checkObject(object, 'locate: the object') as LocationLike;
  const checkedName = checkName(name);
  const before = location.__parent__;
  location.__parent__ = realLocation(parent) ?? null;
  try {
    location.__name__ = checkedName;
  } catch (error) {
    location.__parent__ = before;
    throw error;
  }
}

/**
 * Adapts to `ILocation`, locates the result and returns it: the object itself if it is a location, else a proxy.
 * @example
 * ```ts
 * import { located, Location, registerLocationAdapters } from 'adaptree/location';
 *
 * registerLocationAdapters();
 * const list = located(['a', 'b'], new Location(), 'list');
 * [list.length, list.__name__]; // => [2, 'list']
 * ```
 */
export function located<T extends object>(object: T, parent: unknown, name?: string | null): T & Location {
  const location = ILocation(object);
  locate(location, parent, name);
  return location as T & Location;
}

/** Yields an object and then its ancestors, nearest first. */
export function* LocationIterator(object: unknown): Generator<Placed, void, undefined> {
  for (const up = new Ascent(object); up.node !== null; up.step()) yield up.node as object;
}

/** Whether `container` is the object itself or one of its ancestors. */
export function inside(object: unknown, container: unknown): boolean {
  const real = realLocation(container);
  return findUpwards(object, (node) => node === container || realLocation(node) === real) !== undefined;
}
