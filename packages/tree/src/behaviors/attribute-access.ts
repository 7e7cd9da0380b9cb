import { alsoProvides, defineInterface, type Interface } from '@adaptree/interface';
import { membersOf } from '../mapping/members.js';
import { tellsWhatToLoad } from '../mapping/partial.js';
import { builtIn } from '../mapping/plumbing.js';
import type { Behavior, Mapping } from '../mapping/types.js';

/** The members that `AsAttrAccess` adds. */
export interface AsAttrAccessMembers<Child = unknown> {
  /** A live view whose properties are the children. They can be read, assigned, deleted and listed. */
  asAttributeAccess(): Record<string, Child>;
}

/** The type of `AsAttrAccess`. */
export interface AsAttrAccessBehavior extends Behavior {
  readonly '~members': AsAttrAccessMembers<this['~child']>;
}

/** A node with `AsAttrAccess`. */
export const IAsAttrAccess: Interface<AsAttrAccessMembers> = defineInterface<AsAttrAccessMembers>(
  'adaptree.tree.IAsAttrAccess',
  {
    members: membersOf<AsAttrAccessMembers>({ methods: ['asAttributeAccess'] }),
  },
);

/** A view whose properties are the children of a node: what `asAttributeAccess()` gives. */
export const IAttributeAccess: Interface<Record<string, unknown>> = defineInterface<Record<string, unknown>>(
  'adaptree.tree.IAttributeAccess',
);

/** Methods that `await`, `JSON.stringify` and `makeSite` look for on any object. A stored child is never a function. */
const PROBED: ReadonlySet<string> = new Set(['then', 'toJSON', 'getSiteManager', 'setSiteManager']);

/** Asks a node about a child. One with the name of a probed method is never a child that has to be loaded. */
function unlessProbed<T>(key: string, ask: () => T): T | undefined {
  try {
    return ask();
  } catch (error) {
    if (PROBED.has(key) && tellsWhatToLoad.get(Object(error))) return undefined;
    throw error;
  }
}

function childFor(node: Mapping, key: string): unknown {
  return unlessProbed(key, () => node.get(key));
}

export function attributeView(node: Mapping): Record<string, unknown> {
  const has = (key: string | symbol): key is string =>
    typeof key === 'string' && unlessProbed(key, () => node.has(key)) === true;
  const set = (key: string | symbol, child: unknown): boolean => {
    if (typeof key !== 'string') return false;
    node.set(key, child);
    return true;
  };
  const view: Record<string, unknown> = new Proxy(Object.create(null), {
    get: (_, key) => (typeof key === 'string' ? childFor(node, key) : undefined),
    set: (_, key, child) => set(key, child),
    defineProperty: (_, key, property) => 'value' in property && set(key, property.value),
    deleteProperty: (_, key) => typeof key !== 'string' || !node.has(key) || node.delete(key),
    has: (_, key) => has(key),
    ownKeys: () => [...node.keys()],
    getOwnPropertyDescriptor: (_, key) =>
      has(key) ? { value: node.get(key), writable: true, enumerable: true, configurable: true } : undefined,
    preventExtensions: () => false,
  });
  alsoProvides(view, IAttributeAccess);
  return view;
}

/** `asAttributeAccess()`: a view whose properties are the children. */
export const AsAttrAccess: AsAttrAccessBehavior = builtIn(
  'AsAttrAccess',
  { provides: [IAsAttrAccess] },
  (Base) =>
    class extends Base {
      asAttributeAccess(): Record<string, unknown> {
        return attributeView(this);
      }
    },
);

/** A node with `GetattrChildren`. */
export const IGetattrChildren: Interface = defineInterface('adaptree.tree.IGetattrChildren');

/** Reading an unknown property of the node reads the child of that name. Declare those that you use: `declare a: Page`. */
export const GetattrChildren: Behavior = builtIn('GetattrChildren', { provides: [IGetattrChildren] }, (Base) => {
  class Reading extends Base {}
  // The proxy is in the chain of prototypes, so that the node itself stays an ordinary object.
  const reader = new Proxy(Object.create(Base.prototype), {
    get(inherited, key, node: Mapping) {
      const isChild = typeof key === 'string' && !(key in inherited) && Object.hasOwn(node, '__name__');
      return isChild ? childFor(node, key) : Reflect.get(inherited, key, node);
    },
  });
  Object.setPrototypeOf(Reading.prototype, reader);
  return Reading;
});
