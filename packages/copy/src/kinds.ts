import { Attribute } from '@adaptree/interface';
import { Entry } from '@adaptree/component/internal';
import { isGlobal, isNative, ownerOf } from '@adaptree/interface/internal';
import { hasPrivateMembers } from './private-members.js';

/** How the objects with one prototype are copied. */
export type Kind =
  | { readonly name: 'shared' }
  | { readonly name: 'refused'; readonly reason: string }
  | { readonly name: 'object' | 'map' | 'set' | 'error' | 'typed array' | 'other'; readonly create?: Create };

/** Makes an object with the same internal state as the original, and no properties yet. */
type Create = (original: never, copyOf: <T>(part: T) => T) => object;

type Constructor = new (...args: unknown[]) => object;

/** Reads internal state through the built-in's own getter, which a subclass or an own property cannot replace. */
function intrinsic<T>(Class: { prototype: object }, key: PropertyKey, object: object): T {
  return Reflect.get(Class.prototype, key, object) as T;
}

function other(create: Create): Kind {
  return { name: 'other', create };
}

function builtIn(name: string): Constructor {
  return Reflect.get(globalThis, name) as Constructor;
}

function emptyLike(Class: MapConstructor | SetConstructor): Create {
  const { has } = Class.prototype;
  return (original) => {
    // Throws for an impostor now, while its path is at hand.
    has.call(original, 0);
    return new (Class as Constructor)();
  };
}

function view(Class: Constructor, lengthKey: string): Create {
  return (original: object, copyOf) =>
    new Class(
      copyOf(intrinsic(Class, 'buffer', original)),
      intrinsic(Class, 'byteOffset', original),
      intrinsic(Class, lengthKey, original),
    );
}

function buffer(Class: Constructor): Create {
  return (original: ArrayBuffer & { resizable?: boolean; growable?: boolean; maxByteLength?: number }) => {
    const copy = new Class(original.byteLength, original.resizable || original.growable ? original : undefined);
    new Uint8Array(copy as ArrayBuffer).set(new Uint8Array(original));
    return copy;
  };
}

/** The runtime's classes are known by name, which is the same in every realm and which no minifier changes. */
function builtInKind(name: string): Kind | undefined {
  const Class = builtIn(name);
  if (/^(?:Big)?(?:Int|Uint|Float)\d+\w*Array$/.test(name))
    return { name: 'typed array', create: view(Class, 'length') };
  switch (name) {
    case 'Map':
      return { name: 'map', create: emptyLike(Map) };
    case 'Set':
      return { name: 'set', create: emptyLike(Set) };
    case 'Error':
      return { name: 'error', create: () => new Error() };
    case 'DOMException':
      return { name: 'error', create: ({ message, name }: Error) => new Class(message, name) };
    case 'Date':
    case 'RegExp':
      return other((original) => new Class(original));
    case 'URL':
    case 'URLSearchParams':
      return other((original) => new Class(Class.prototype.toString.call(original)));
    case 'ArrayBuffer':
    case 'SharedArrayBuffer':
      return other(buffer(Class));
    case 'DataView':
      return other(view(Class, 'byteLength'));
    case 'String':
    case 'Number':
    case 'Boolean':
    case 'BigInt':
    case 'Symbol':
      return other((original) => Object(Class.prototype.valueOf.call(original)));
  }
  return undefined;
}

const IMMUTABLE = /^(?:Temporal\.|Intl\.|Blob$|CryptoKey$|KeyObject$)/;

function classify(start: object | null): Kind {
  if (start instanceof Attribute || start === Attribute.prototype || start === Entry.prototype)
    return { name: 'shared' };
  let reason: string | undefined;
  for (let prototype = start; prototype !== null; prototype = Object.getPrototypeOf(prototype)) {
    const { [Symbol.toStringTag]: tag, next } = Object.getOwnPropertyDescriptors(prototype) as Record<
      PropertyKey,
      PropertyDescriptor | undefined
    >;
    if (typeof tag?.value === 'string' && IMMUTABLE.test(tag.value)) return { name: 'shared' };

    const owner = ownerOf(prototype);
    const name = owner && (isNative(owner) || isGlobal(owner)) ? owner.name : '';
    const kind = name && builtInKind(name);
    if (kind) return reason ? { name: 'refused', reason } : kind;

    const hasHiddenState = [owner, next?.value].some((fn) => typeof fn === 'function' && isNative(fn));
    if (hasHiddenState && !/^(?:Object|Array|Iterator|\w+Error)$/.test(name))
      reason ??= 'its state is hidden in the runtime.';
    else if (hasPrivateMembers(prototype)) reason ??= 'its class has #private members.';
  }
  return reason ? { name: 'refused', reason } : { name: 'object' };
}

const kinds = new WeakMap<object, Kind>();
const noPrototype = {};

export function kindOf(prototype: object | null): Kind {
  let kind = kinds.get(prototype ?? noPrototype);
  if (!kind) kinds.set(prototype ?? noPrototype, (kind = classify(prototype)));
  return kind;
}
