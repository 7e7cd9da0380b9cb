import { isGlobal, ownerOf, sourceOf } from '../model/classes.js';
import { getOrCreate } from '../model/helpers.js';
import type { Class } from '../model/interface.js';
import { clock, orRoot, rootSpec, Spec } from './spec.js';

/** By prototype. This map is the truth. */
const classSpecs = new WeakMap<object, Spec>();
/** An arrow function has no prototype, yet may declare what it returns. */
const standInPrototypes = new WeakMap<object, object>();

/** A prototype keeps its spec under this key too, as an inherited read is twice as fast as a search in the map. */
const shortcut = Symbol('adaptree.class');

const { isPrototypeOf } = Object.prototype;

/** The spec of a value's class, if the shortcut is sure to be right. A mixin may have copied it from another class. */
export function specByShortcut(value: unknown): Spec | undefined {
  const spec = (value as { [shortcut]?: Spec } | null | undefined)?.[shortcut];
  const prototype = spec?.leafPrototype;
  return prototype !== undefined && isPrototypeOf.call(prototype, value as object) ? spec : undefined;
}

/** The spec of the nearest class of `value` that has one. Classes below that one add nothing to a lookup. */
export function inheritedSpec(value: unknown): Spec {
  return specByShortcut(value) ?? searchPrototypes(value);
}

export function searchPrototypes(value: unknown): Spec {
  if (value === null || value === undefined) return rootSpec;
  const own: object | null = Object.getPrototypeOf(value);
  for (let prototype = own; prototype !== null; prototype = Object.getPrototypeOf(prototype)) {
    const spec = classSpecs.get(prototype);
    if (spec === undefined) continue;
    // With a spec of its own, a subclass has a shortcut next time.
    const gainsShortcut = own !== null && own !== prototype && shortcut in prototype && ownerOf(own) !== undefined;
    return gainsShortcut ? prototypeSpec(own) : spec;
  }
  return rootSpec;
}

export function dropShortcut(instance: object): void {
  const prototype: object | null = Object.getPrototypeOf(instance);
  if (prototype !== null) prototypeSpec(prototype).leafPrototype = undefined;
}

/** What a class's declarations are kept by. It is the same for a `Proxy` around the class. */
export function prototypeOf(Class: Class): object {
  return (Class.prototype as object | undefined) ?? getOrCreate(standInPrototypes, Class, () => ({}));
}

export function classSpec(Class: Class): Spec {
  const spec = prototypeSpec(prototypeOf(Class));
  spec.owner ??= Class;
  return spec;
}

function prototypeSpec(own: object): Spec {
  const unknown: object[] = [];
  let prototype: object | null = own;
  while (prototype !== null && !classSpecs.has(prototype)) {
    unknown.push(prototype);
    prototype = Object.getPrototypeOf(prototype);
  }
  let spec = (prototype && classSpecs.get(prototype)) ?? rootSpec;
  for (const each of unknown.reverse()) spec = createClassSpec(each, spec);
  return spec;
}

function createClassSpec(prototype: object, superclass: Spec): Spec {
  const spec = new Spec([superclass]);
  const owner = ownerOf(prototype);
  spec.owner = owner;
  spec.leafPrototype = prototype;
  superclass.leafPrototype = undefined;
  classSpecs.set(prototype, spec);
  // Only `class` syntax gets a shortcut, which leaves the native classes and Node's older ones untouched.
  if (owner && sourceOf(owner).startsWith('class') && !isGlobal(owner)) {
    Reflect.defineProperty(prototype, shortcut, { value: spec, configurable: true });
  }
  return spec;
}

/** Adds interfaces to a class's declaration, at its end or at its start, or makes them all of it. */
export function declareForClass(Class: Class, specs: readonly Spec[], how: 'last' | 'first' | 'only'): void {
  const wasKnown = classSpecs.has(prototypeOf(Class));
  const spec = classSpec(Class);
  const bases = how === 'only' ? [] : spec.bases.filter((base) => base !== rootSpec);
  const added = specs.filter((each) => each !== rootSpec && !bases.some((base) => base.implies(each)));
  const declared = bases.filter((base) => base.iface);
  const leading = added.filter((each) => how === 'first' || declared.some((base) => each.implies(base)));
  spec.bases = orRoot([...new Set([...leading, ...declared, ...added, ...bases])]);
  clock.declarations++;
  // Nothing can have been cached about a spec that is new.
  if (wasKnown) clock.redeclaredAt = ++clock.now;
}
