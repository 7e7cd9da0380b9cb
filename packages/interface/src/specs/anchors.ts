// Nothing tells a `Proxy` from its target, and what is kept by identity is lost behind one, as with Vue's `reactive()`.
// An anchor is a hidden function that gives its object, which is thereby found behind any proxy that forwards. It is a
// function as a reactive proxy would wrap a plain reference, and code that walks all properties would go round in it.

export const anchorKey: unique symbol = Symbol('adaptree.anchor');

type Anchored = { [anchorKey]?: () => object };

function itself(this: object): object {
  return this;
}

/** A bound function takes half the room of a closure. */
export function createAnchor(object: object): () => object {
  return itself.bind(object);
}

export function anchor(object: object): void {
  Reflect.defineProperty(object, anchorKey, { value: createAnchor(object), writable: true, configurable: true });
}

/** The anchored object behind a proxy. Any other value is given back, a `LocationProxy` too. */
export function realLocation<T>(value: T): T {
  const target = (value as Anchored | null | undefined)?.[anchorKey]?.();
  return target === undefined || target === value ? value : (resolve(value as object, target) as T);
}

/** The value has another object's anchor: it is a proxy around that, or inherits from it, or is a shallow copy of it. */
function resolve(value: object, target: object): object {
  if (!Object.hasOwn(value, anchorKey)) return value;
  // Only a proxy shows a change to the target. A frozen one takes none, so there it cannot be known.
  const fresh = createAnchor(target);
  if (!Reflect.set(target, anchorKey, fresh)) return value;
  if (Object.getOwnPropertyDescriptor(value, anchorKey)?.value === fresh) return target;
  anchor(value);
  return value;
}
