import { attribute, defineInterface, method, type Interface } from '@adaptree/interface';
import { TextLine } from '@adaptree/schema/internal';
import { withAbilities } from '@adaptree/interface/internal';
import { pathOf } from './root.js';

/** An object with a place in a tree. */
export interface LocationLike {
  /** The object that contains it, or `null`. */
  __parent__: unknown;
  /** Its name within that parent, or `null`. */
  __name__?: string | null | undefined;
}

/** An object in a chain of parents. It need not be a location, as a root may be any object. */
export type Placed = object & Partial<LocationLike>;

/** What can be asked about an object's place. A root has no parents and no name, and is its own root and site. */
export interface LocationInfo {
  /** The nearest `IRoot` at or above the object. */
  getRoot(): Placed;
  /** The path from that root, such as `/a/b`. */
  getPath(): string;
  /** The parent, or `null` for a root. */
  getParent(): Placed | null;
  /** All ancestors, nearest first. The last must be an `IRoot`. */
  getParents(): Placed[];
  /** Its `__name__`, or `''` for a root. */
  getName(): string | null;
  /** The object if it is an `ISite`, else the first site among its parents, else the root. */
  getNearestSite(): Placed;
}

/** An object with children. */
export interface Sublocations {
  /** The direct children. */
  sublocations(): Iterable<unknown>;
}

/** Resolves one step of a path. */
export interface Traversable {
  /** What the name leads to, or `undefined` for a miss. */
  traverse(name: string): unknown;
}

const hint = 'Call registerLocationAdapters() at start-up.';

/** An object with a place in a tree. */
export const ILocation: Interface<LocationLike> = withAbilities(
  defineInterface<LocationLike>('adaptree.location.ILocation', {
    members: { __parent__: attribute(), __name__: new TextLine({ title: 'Name', required: false }) },
  }),
  { hint, pathOf },
);

/** A location whose parent holds it. */
export const IContained: Interface<LocationLike> = /* @__PURE__ */ defineInterface<LocationLike>(
  'adaptree.location.IContained',
  { extends: [ILocation] },
);

/** What can be asked about an object's place. */
export const ILocationInfo: Interface<LocationInfo> = withAbilities(
  defineInterface<LocationInfo>('adaptree.location.ILocationInfo', {
    members: {
      getRoot: method(),
      getPath: method(),
      getParent: method(),
      getParents: method(),
      getName: method(),
      getNearestSite: method(),
    },
  }),
  { hint },
);

/** An object with children. */
export const ISublocations: Interface<Sublocations> = /* @__PURE__ */ defineInterface<Sublocations>(
  'adaptree.location.ISublocations',
  { members: { sublocations: /* @__PURE__ */ method() } },
);

/** Resolves one step of a path. Register an adapter to this to decide how `traverse` enters a kind of object. */
export const ITraversable: Interface<Traversable> = /* @__PURE__ */ defineInterface<Traversable>(
  'adaptree.location.ITraversable',
  { members: { traverse: /* @__PURE__ */ method() } },
);
