import { classSpec, inheritedSpec } from './class-specs.js';
import { getOrCreate, rootSpec, Spec } from './spec.js';
import type { Class } from './interface.js';

/** Specs that go before, or after, some other spec. Equal lists share one layer, and so share lookup caches. */
class Layer {
  private readonly longer = new WeakMap<Spec, Layer>();
  private readonly combined = new WeakMap<Spec, Spec>();

  constructor(readonly specs: readonly Spec[]) {}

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
  if (own === undefined) return inheritedSpec(value);
  return own instanceof Layer ? own.over(inheritedSpec(value)) : withProxyClasses(value, specOf);
}

/** What a value provides without its own declaration. */
export function impliedSpec(value: unknown): Spec {
  return withProxyClasses(value, inheritedSpec);
}

function withProxyClasses(value: unknown, specOfTarget: (target: unknown) => Spec): Spec {
  const classes = new Set<Spec>();
  for (let own; (own = declarations.get(value as object)) instanceof StandIn; value = own.target) {
    classes.add(own.ownClass);
  }
  const target = specOfTarget(value);
  // The root must stay last in every list of bases.
  const specs = [target, ...[...classes].reverse()].filter((spec) => spec !== rootSpec);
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

/** The object behind any number of declared proxies. */
export function unwrap<T>(value: T): T {
  for (let own; (own = declarations.get(value as object)) instanceof StandIn;) value = own.target as T;
  return value;
}

export function ownSpecs(value: unknown): readonly Spec[] {
  return (declarations.get(unwrap(value) as object) as Layer | undefined)?.specs ?? emptyLayer.specs;
}

export function declareForObject(object: object, specs: readonly Spec[]): void {
  const target = unwrap(object);
  const implied = inheritedSpec(target);
  const kept = new Set(specs.filter((spec) => !implied.implies(spec)));
  if (kept.size > 0) declarations.set(target, layerOf(kept));
  else declarations.delete(target);
}

export function copyDeclaration(original: object, copy: object): void {
  const own = declarations.get(original);
  if (own instanceof Layer) declarations.set(copy, own);
}
