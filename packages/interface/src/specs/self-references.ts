// Nothing tells a `Proxy` from its target, and what is kept by identity is lost behind one, as with Vue's `reactive()`.
// A self-reference is a hidden property that knows its object, which is thereby found behind any proxy that forwards.

export const selfReferenceKey: unique symbol = Symbol('adaptree.self');

export class SelfReference {
  /** Private, so that no reactive proxy wraps it, and code that walks all properties does not go round in it. */
  readonly #object: object;

  constructor(
    object: object,
    /** Room for one hidden value of the object. A hidden property of its own would add a third to `new`. */
    public payload: unknown,
  ) {
    this.#object = object;
  }

  /** `undefined` for a proxy around a self-reference, and for another library's copy of one. */
  static objectOf(reference: object): object | undefined {
    return #object in reference ? reference.#object : undefined;
  }
}

export function selfReferenceOf(value: unknown): SelfReference | undefined {
  return (value as { [selfReferenceKey]?: SelfReference } | null | undefined)?.[selfReferenceKey];
}

/** Unlike `selfReferenceOf`, it is not wrapped by a reactive proxy. */
function ownSelfReferenceOf(object: object): SelfReference | undefined {
  return Object.getOwnPropertyDescriptor(object, selfReferenceKey)?.value;
}

export function addSelfReference(object: object, payload?: unknown): void {
  Reflect.defineProperty(object, selfReferenceKey, {
    value: new SelfReference(object, payload),
    writable: true,
    configurable: true,
  });
}

/** The object behind a proxy, if it has a self-reference. Any other value is given back, a `LocationProxy` too. */
export function realLocation<T>(value: T): T {
  const seen = selfReferenceOf(value);
  return seen === undefined || SelfReference.objectOf(seen) === value ? value : (resolve(value as object) as T);
}

/** The value has another object's self-reference: it is a proxy around that, or inherits from it, or is a shallow copy of it. */
function resolve(value: object): object {
  const own = ownSelfReferenceOf(value);
  const target = own && SelfReference.objectOf(own);
  if (!target) return value;
  // Only a proxy shows a change to the target. A frozen one takes none, so there it cannot be known.
  const fresh = new SelfReference(target, ownSelfReferenceOf(target)?.payload);
  if (!Reflect.set(target, selfReferenceKey, fresh)) return value;
  if (ownSelfReferenceOf(value) === fresh) return target;
  addSelfReference(value, own.payload);
  return value;
}
