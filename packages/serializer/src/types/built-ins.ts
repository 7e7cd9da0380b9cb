import { isGlobal, isNative, isObject, ownerOf } from '@adaptree/interface/internal';

const names = new WeakMap<object, string | undefined>();

/** The name of the runtime's class that an object is directly of, which is the same in every realm. */
export function builtInName(object: object): string | undefined {
  const prototype: object | null = Object.getPrototypeOf(object);
  if (prototype === null) return 'null';
  if (!names.has(prototype)) {
    const owner = ownerOf(prototype);
    const isBuiltIn = owner && owner.prototype === prototype && (isNative(owner) || isGlobal(owner));
    names.set(prototype, isBuiltIn ? owner.name : undefined);
  }
  return names.get(prototype);
}

/** A step into a container: a key, or else a position among a set's members or a map's keys and values. */
export type Step = string | number;

/** What an array, a plain object, a map or a set holds. No getter runs. For anything else it gives `undefined`. */
export function membersOf(container: unknown): Map<Step, unknown> | undefined {
  if (!isObject(container)) return undefined;
  switch (builtInName(container)) {
    case 'Array':
      return new Map((container as unknown[]).entries());
    case 'Set':
      return new Map([...(container as Set<unknown>)].entries());
    case 'Object':
    case 'null':
      return new Map(Object.keys(container).map((key) => [key, ownValue(container, key)]));
    case 'Map':
      return membersOfMap(container as Map<unknown, unknown>);
  }
  return undefined;
}

function membersOfMap(map: Map<unknown, unknown>): Map<Step, unknown> {
  const members = new Map<Step, unknown>();
  for (const [key, value] of map) {
    if (typeof key === 'string') members.set(key, value);
    else members.set(members.size, key).set(members.size, value);
  }
  return members;
}

/** The value of an own property, or its getter. */
export function ownValue(object: object, key: string | symbol): unknown {
  const property = Object.getOwnPropertyDescriptor(object, key);
  return property?.get ?? property?.value;
}
