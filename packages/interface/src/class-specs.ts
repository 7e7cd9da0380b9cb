import { clock, getOrCreate, orRoot, rootSpec, Spec } from './spec.js';
import type { Class } from './interface.js';

/** By prototype. This map is the truth; the mark on a prototype is a short cut to it. */
const classSpecs = new WeakMap<object, Spec>();
const mark = Symbol('adaptree.class');
/** An arrow function has no prototype, yet may declare what it returns. */
const standInPrototypes = new WeakMap<object, object>();

export function isNative(fn: Class): boolean {
  return /\{\s*\[native code]\s*}\s*$/.test(sourceOf(fn));
}

/** Finds the built-in classes that a runtime writes in JavaScript, such as Node's `URL`. */
export function isGlobal(Class: Class): boolean {
  return typeof Class.name === 'string' && Reflect.get(globalThis, Class.name) === Class;
}

export function sourceOf(fn: Class): string {
  return Function.prototype.toString.call(fn);
}

/** The class to which a prototype belongs, if it says so itself. */
export function ownerOf(prototype: object): Class | undefined {
  const owner: unknown = Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value;
  return typeof owner === 'function' ? owner : undefined;
}

/** The spec of the nearest class of `value` that has one. Classes below that one add nothing to a lookup. */
export function inheritedSpec(value: unknown): Spec {
  if (value === null || value === undefined) return rootSpec;
  const marked = (value as { [mark]?: Spec })[mark];
  return marked?.trusted === true ? marked : searchPrototypes(value);
}

function searchPrototypes(value: unknown): Spec {
  for (let prototype = Object.getPrototypeOf(value); prototype !== null; prototype = Object.getPrototypeOf(prototype)) {
    const spec = classSpecs.get(prototype);
    if (spec !== undefined) return spec;
  }
  return rootSpec;
}

function prototypeOf(Class: Class): object {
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
  for (; prototype !== null && !classSpecs.has(prototype); prototype = Object.getPrototypeOf(prototype)) {
    unknown.push(prototype);
  }
  let spec = prototype === null ? rootSpec : classSpecs.get(prototype)!;
  for (const each of unknown.reverse()) {
    spec = new Spec([spec]);
    spec.owner = ownerOf(each);
    classSpecs.set(each, spec);
    if (!tryToMark(each, spec)) distrustMarksAbove(each);
  }
  return spec;
}

/** Only `class` syntax is marked, which leaves out the native classes and Node's older ones. */
function tryToMark(prototype: object, spec: Spec): boolean {
  const { owner } = spec;
  if (!owner || !sourceOf(owner).startsWith('class') || isGlobal(owner)) return false;
  return Reflect.defineProperty(prototype, mark, { value: spec });
}

/** Instances of an unmarked class would inherit a superclass's mark, and be taken for instances of that. */
function distrustMarksAbove(unmarked: object): void {
  const inherited = (unmarked as { [mark]?: Spec })[mark];
  if (inherited) inherited.trusted = false;
}

/** Adds interfaces to a class's declaration or, with `only`, makes them all of it. */
export function declareForClass(Class: Class, specs: readonly Spec[], only: boolean): void {
  const known = classSpecs.has(prototypeOf(Class));
  const spec = classSpec(Class);
  const bases = only ? [] : spec.bases.filter((base) => base !== rootSpec);
  const added = specs.filter((each) => each !== rootSpec && !bases.some((base) => base.implies(each)));
  const declared = bases.filter((base) => base.iface);
  const refining = added.filter((each) => declared.some((base) => each.implies(base)));
  spec.bases = orRoot([...new Set([...refining, ...declared, ...added, ...bases])]);
  // Nothing can have been cached about a spec that is new.
  if (known) clock.redeclaredAt = ++clock.now;
}
