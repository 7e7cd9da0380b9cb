// Values may come from another realm, such as an iframe or a Jest sandbox, where `instanceof` alone says no.

export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

export function isMap(value: unknown): value is Map<unknown, unknown> {
  return value instanceof Map || tagOf(value) === 'Map';
}

export function isSet(value: unknown): value is Set<unknown> {
  return value instanceof Set || tagOf(value) === 'Set';
}

export function isDate(value: unknown): value is Date {
  return value instanceof Date || tagOf(value) === 'Date';
}

export function isBytes(value: unknown): value is Uint8Array {
  return tagOf(value) === 'Uint8Array';
}

/** Whether it can stand for an object with fields. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (!isRecord(value)) return false;
  const prototype: object | null = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function hasMethod(value: unknown, name: PropertyKey): boolean {
  return typeof (value as Record<PropertyKey, unknown> | null | undefined)?.[name] === 'function';
}

/** An instance that is read as a `Map` is, such as a node of a tree. */
export function isMapLike(value: unknown): value is Pick<ReadonlyMap<unknown, unknown>, 'get' | 'keys'> {
  return hasMethod(value, 'get') && hasMethod(value, 'keys') && !isPlainObject(value);
}

export function entriesOf(mapping: object): Iterable<[unknown, unknown]> {
  if (isMap(mapping)) return mapping.entries();
  return isMapLike(mapping) ? Array.from(mapping.keys(), (key) => [key, mapping.get(key)]) : Object.entries(mapping);
}

/** Like `in`, but what every object inherits, such as `constructor` and `__proto__`, does not count. */
export function hasProperty(object: object, name: string): boolean {
  if (!(name in Object.prototype)) return name in object;
  if (Object.hasOwn(object, name)) return true;
  for (let owner = Object.getPrototypeOf(object); owner && Object.getPrototypeOf(owner);) {
    if (Object.getOwnPropertyDescriptor(owner, name)?.get) return true;
    owner = Object.getPrototypeOf(owner);
  }
  return false;
}

export function readProperty(object: object, name: string): unknown {
  return name in Object.prototype && !hasProperty(object, name) ? undefined : (object as Record<string, unknown>)[name];
}

/** Assigns to a plain object, where `__proto__` is a name like any other. */
export function putProperty(object: Record<string, unknown>, name: string, value: unknown): void {
  if (!(name in Object.prototype)) object[name] = value;
  else Object.defineProperty(object, name, { value, writable: true, enumerable: true, configurable: true });
}
