type CopyPart = <T>(part: T) => T;

/** Makes an object with the same internal state as the original, and no properties yet. */
type Create = (original: never, copyOf: CopyPart) => object;

/** What an object holds besides its properties, and how an empty one is made. */
export interface CopiedKind {
  readonly name: 'object' | 'map' | 'set' | 'error' | 'typed array' | 'other';
  readonly create?: Create;
}

type Constructor = new (...args: unknown[]) => object;

/** Reads internal state through the built-in's own getter, which a subclass or an own property cannot replace. */
function intrinsic<T>(Class: { prototype: object }, key: PropertyKey, object: object): T {
  return Reflect.get(Class.prototype, key, object) as T;
}

function other(create: Create): CopiedKind {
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

/** Search parameters cannot be given to a URL afterwards, so each copy of them comes with a URL that it belongs to. */
const spareUrls = new WeakMap<object, URL>();

function copySearchParams(original: URLSearchParams): object {
  const url = new URL('file:///');
  url.search = URLSearchParams.prototype.toString.call(original);
  spareUrls.set(url.searchParams, url);
  return url.searchParams;
}

function copyUrl(original: URL, copyOf: CopyPart): object {
  const href = intrinsic<string>(URL, 'href', original);
  const own = intrinsic<object>(URL, 'searchParams', original);
  const params = copyOf(own);
  const url = (params !== own && spareUrls.get(params)) || new URL(href);
  spareUrls.delete(params);
  url.href = href;
  return url;
}

/** The runtime's classes are known by name, which is the same in every realm and which no minifier changes. */
export function builtInKind(name: string): CopiedKind | undefined {
  const Class = builtIn(name);
  if (/^(?:Big)?(?:Int|Uint|Float)\d+\w*Array$/.test(name)) {
    return { name: 'typed array', create: view(Class, 'length') };
  }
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
      return other(copyUrl);
    case 'URLSearchParams':
      return other(copySearchParams);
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
