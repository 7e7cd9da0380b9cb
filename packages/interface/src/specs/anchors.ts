// Nothing tells a `Proxy` from its target, and what is kept by identity is lost behind one, as with Vue's `reactive()`.
// An anchor is a hidden property that knows its object, which is thereby found behind any proxy that forwards.

export const anchorKey: unique symbol = Symbol('adaptree.anchor');

export class Anchor {
  /** Private, so that no reactive proxy wraps it, and code that walks all properties does not go round in it. */
  readonly #object: object;

  constructor(
    object: object,
    /** Room for one hidden value of the object. A hidden property of its own would add a third to `new`. */
    public cargo: unknown,
  ) {
    this.#object = object;
  }

  /** `undefined` for a proxy around an anchor, and for another library's copy of one. */
  static objectOf(anchor: object): object | undefined {
    return #object in anchor ? anchor.#object : undefined;
  }
}

export function anchorOf(value: unknown): Anchor | undefined {
  return (value as { [anchorKey]?: Anchor } | null | undefined)?.[anchorKey];
}

/** Unlike `anchorOf`, it is not wrapped by a reactive proxy. */
function ownAnchorOf(object: object): Anchor | undefined {
  return Object.getOwnPropertyDescriptor(object, anchorKey)?.value;
}

export function anchor(object: object, cargo?: unknown): void {
  Reflect.defineProperty(object, anchorKey, { value: new Anchor(object, cargo), writable: true, configurable: true });
}

/** The anchored object behind a proxy. Any other value is given back, a `LocationProxy` too. */
export function realLocation<T>(value: T): T {
  const seen = anchorOf(value);
  return seen === undefined || Anchor.objectOf(seen) === value ? value : (resolve(value as object) as T);
}

/** The value has another object's anchor: it is a proxy around that, or inherits from it, or is a shallow copy of it. */
function resolve(value: object): object {
  const own = ownAnchorOf(value);
  const target = own && Anchor.objectOf(own);
  if (!target) return value;
  // Only a proxy shows a change to the target. A frozen one takes none, so there it cannot be known.
  const fresh = new Anchor(target, ownAnchorOf(target)?.cargo);
  if (!Reflect.set(target, anchorKey, fresh)) return value;
  if (ownAnchorOf(value) === fresh) return target;
  anchor(value, own.cargo);
  return value;
}
