import { adapter, ISite } from '@adaptree/component';
import { parentOf } from '@adaptree/component/internal';
import { classImplements } from '@adaptree/interface';
import { LocationContextError } from './errors.js';
import { ILocation, ILocationInfo, type LocationInfo, type Placed } from './interfaces.js';
import { LocationIterator } from './location.js';
import { describeUnplaced, IRoot, MARK_ROOT, nameOf, pathOf, rootOf } from './root.js';

function notEnoughContext(goal: string, object: unknown, advice: string): never {
  const message = `Not enough context information to get ${goal} of ${describeUnplaced(object)}.\n${advice}`;
  throw new LocationContextError(message, object);
}

/** The `ILocationInfo` of a location. It answers for a root as `RootPhysicallyLocatable` does. */
export class LocationPhysicallyLocatable implements LocationInfo {
  constructor(
    /** The object that it adapts. */
    readonly context: object,
  ) {}

  getRoot(): Placed {
    return rootOf(this.context);
  }

  getPath(): string {
    return pathOf(this.context);
  }

  getParent(): Placed | null {
    if (IRoot.providedBy(this.context)) return null;
    return parentOf(this.context) ?? notEnoughContext('parent', this.context, 'Give it one with locate().');
  }

  getParents(): Placed[] {
    if (IRoot.providedBy(this.context)) return [];
    const parents = [...LocationIterator(this.context)].slice(1);
    return IRoot.providedBy(parents.at(-1)) ? parents : notEnoughContext('all parents', this.context, MARK_ROOT);
  }

  getName(): string | null {
    return IRoot.providedBy(this.context) ? '' : nameOf(this.context);
  }

  getNearestSite(): Placed {
    if (ISite.providedBy(this.context)) return this.context;
    return this.getParents().find(ISite.providedBy) ?? this.getRoot();
  }
}
classImplements(adapter(ILocation)(LocationPhysicallyLocatable), ILocationInfo);

/** The `ILocationInfo` of a root, which need not be a location. */
export class RootPhysicallyLocatable implements LocationInfo {
  constructor(
    /** The object that it adapts. */
    readonly context: object,
  ) {}

  getRoot(): Placed {
    return this.context;
  }

  getPath(): string {
    return '/';
  }

  getParent(): null {
    return null;
  }

  getParents(): Placed[] {
    return [];
  }

  getName(): string {
    return '';
  }

  getNearestSite(): Placed {
    return this.context;
  }
}
classImplements(adapter(IRoot)(RootPhysicallyLocatable), ILocationInfo);

/** The plain functions respect a registered adapter, and work without one. */
function infoOf(object: unknown): LocationInfo {
  return ILocationInfo.query(object) ?? new LocationPhysicallyLocatable(object as object);
}

/** The nearest `IRoot` at or above an object. */
export function getRoot(object: unknown): Placed {
  return infoOf(object).getRoot();
}

/**
 * An object's path from its root, such as `/a/b`, written so that `traverse` finds the object again.
 * @example
 * ```ts
 * import { alsoProvides } from 'adaptree/interface';
 * import { getPath, IRoot, located, Location } from 'adaptree/location';
 *
 * const root = new Location();
 * alsoProvides(root, IRoot);
 * const page = located(new Location(), root, 'page');
 * getPath(page); // => '/page'
 * ```
 */
export function getPath(object: unknown): string {
  return infoOf(object).getPath();
}

/** An object's parent, or `null` for a root. */
export function getParent(object: unknown): Placed | null {
  return infoOf(object).getParent();
}

/**
 * All of an object's ancestors, nearest first. The last must be an `IRoot`.
 * @example
 * ```ts
 * import { alsoProvides } from 'adaptree/interface';
 * import { getParents, IRoot, located, Location } from 'adaptree/location';
 *
 * const root = new Location();
 * alsoProvides(root, IRoot);
 * const page = located(new Location(), root, 'page');
 * getParents(page); // => [root]
 * ```
 */
export function getParents(object: unknown): Placed[] {
  return infoOf(object).getParents();
}

/** An object's `__name__`, or `''` for a root. */
export function getName(object: unknown): string | null {
  return infoOf(object).getName();
}

/** The object if it is an `ISite`, else the first site among its parents, else the root. */
export function getNearestSite(object: unknown): Placed {
  return infoOf(object).getNearestSite();
}
