import { getOrCreate } from '../model/helpers.js';
import type { Class } from '../model/interface.js';
import { selfReferenceKey, realLocation } from './self-references.js';
import { classSpec, dropShortcut, inheritedSpec, searchPrototypes, specByShortcut } from './class-specs.js';
import { clock, rootSpec, Spec } from './spec.js';

/** Specs that go before, or after, some other spec. Equal lists share one layer, and so share lookup caches. */
class Layer {
  private readonly longer = new WeakMap<Spec, Layer>();
  private readonly combined = new WeakMap<Spec, Spec>();

  constructor(readonly specs: readonly Spec[]) {
    for (const spec of specs) spec.isInUse = true;
  }

  followedBy(spec: Spec): Layer {
    return getOrCreate(this.longer, spec, () => new Layer([...this.specs, spec]));
  }

  over(base: Spec): Spec {
    return this.combined.get(base) ?? getOrCreate(this.combined, base, () => new Spec([...this.specs, base]));
  }
}

/** A proxy provides what its target does, then what its own class implements. */
class StandIn {
  constructor(
    readonly target: object,
    readonly ownClass: Spec,
  ) {}
}

const emptyLayer = new Layer([]);
const declarations = new WeakMap<object, Layer | StandIn>();

/** What a value provides. This is the first step of every lookup. */
export function specOf(value: unknown): Spec {
  const own = declarations.get(value as object);
  if (own !== undefined) return declaredSpec(value, own);
  return specByShortcut(value) ?? specWithoutShortcut(value);
}

/** `specOf(value).implies(wanted)`. What its class implies, a value provides whatever it declares by itself. */
export function provides(value: unknown, wanted: Spec): boolean {
  const ofClass = specByShortcut(value);
  if (ofClass === undefined) return specOf(value).implies(wanted);
  return ofClass.implies(wanted) || (declarations.has(value as object) && specOf(value).implies(wanted));
}

function declaredSpec(value: unknown, own: Layer | StandIn): Spec {
  return own instanceof Layer ? own.over(searchPrototypes(value)) : withProxyClasses(value, specOf);
}

function specWithoutShortcut(value: unknown): Spec {
  const target = realLocation(value);
  return target === value ? searchPrototypes(value) : specOf(target);
}

/** What a value provides without its own declaration. */
export function impliedSpec(value: unknown): Spec {
  return withProxyClasses(value, inheritedSpec);
}

function standInOf(value: unknown): StandIn | undefined {
  const own = declarations.get(value as object);
  return own instanceof StandIn ? own : undefined;
}

function withProxyClasses(value: unknown, specOfTarget: (target: unknown) => Spec): Spec {
  const classes = new Set<Spec>();
  let target = value;
  for (let standIn = standInOf(target); standIn; standIn = standInOf(target)) {
    classes.add(standIn.ownClass);
    target = standIn.target;
  }
  // The root must stay last in every list of bases.
  const specs = [specOfTarget(target), ...[...classes].reverse()].filter((spec) => spec !== rootSpec);
  const last = specs.pop() ?? rootSpec;
  return specs.length > 0 ? layerOf(specs).over(last) : last;
}

function layerOf(specs: Iterable<Spec>): Layer {
  let layer = emptyLayer;
  for (const spec of specs) layer = layer.followedBy(spec);
  return layer;
}

export function declareProxy(proxy: object, target: object, ProxyClass: Class): void {
  declarations.set(proxy, new StandIn(target, classSpec(ProxyClass)));
}

/** The object behind any number of proxies. */
export function unwrap<T>(value: T): T {
  let target = value;
  for (let standIn = standInOf(target); standIn; standIn = standInOf(target)) target = standIn.target as T;
  return realLocation(target);
}

export function ownSpecs(value: unknown): readonly Spec[] {
  const own = declarations.get(unwrap(value) as object);
  return own instanceof Layer ? own.specs : emptyLayer.specs;
}

export function declareForObject(object: object, specs: readonly Spec[]): void {
  const target = unwrap(object);
  const implied = inheritedSpec(target);
  const kept = new Set(specs.filter((spec) => !implied.implies(spec)));
  clock.declarations++;
  if (kept.size > 0) setLayer(target, layerOf(kept));
  else declarations.delete(target);
}

function setLayer(object: object, layer: Layer): void {
  declarations.set(object, layer);
  // A proxy around it is not in the map. Without its class's shortcut, `specOf` goes on to look behind the proxy.
  if (selfReferenceKey in object) dropShortcut(object);
}

/** Whether a key is the hidden one by which a location is found behind a proxy. It is no field. */
export function isBookkeeping(key: PropertyKey): boolean {
  return key === selfReferenceKey;
}

export function copyDeclaration(original: object, copy: object): void {
  const own = declarations.get(original);
  if (own instanceof Layer) declarations.set(copy, own);
}

/** Whether a value may provide more than its class does. A proxy that is not ours is not seen through. */
export function hasOwnDeclaration(value: object): boolean {
  return declarations.has(value);
}
