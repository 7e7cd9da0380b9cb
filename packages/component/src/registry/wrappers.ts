import { getOrCreate, isObject } from '@adaptree/interface/internal';
import { Build } from './builds.js';
import type { Matches } from './matching.js';
import { noteOwner } from './owners.js';
import { isOutOfPlace } from './places.js';
import type { Registration, Registry, Source } from './registration.js';
import { utilityOf } from './utilities.js';

/** Those of the wrappers for a lookup's objects that go around its winner, the innermost first. */
export function wrappersOf(winner: Registration, wrappers: Matches): Registration[] {
  const worstFirst = wrappers.ranked(winner.name).reverse();
  return worstFirst.filter((wrapper) => winner.provided.isOrExtends(wrapper.provided));
}

/** The winner inside its wrappers. `order` is that of the registry that asks. */
export function wrap(winner: Registration, wrappers: readonly Registration[], order: readonly Registry[]): Source {
  if (wrappers.length === 0) return winner;
  if (winner.kind === 'adapter') return new WrappedAdapter(winner, wrappers);
  const layers: Layer[] = [];
  let nearest = winner.registry;
  for (const wrapper of wrappers) {
    if (order.indexOf(wrapper.registry) < order.indexOf(nearest)) nearest = wrapper.registry;
    layers.push(layerAround(layers.at(-1) ?? winner, wrapper, nearest));
  }
  return new WrappedUtility(winner, wrappers, layers);
}

abstract class Wrapped implements Source {
  readonly name: string;
  /** Never set, as the inner utility may change. */
  readonly component = undefined;

  constructor(
    protected readonly winner: Registration,
    protected readonly wrappers: readonly Registration[],
  ) {
    this.name = winner.name;
  }

  abstract produce(objects: readonly unknown[], asker: Registry): unknown;

  adapt(object: unknown, asker: Registry): unknown {
    return this.produce([object], asker);
  }

  mayComeFrom(registries: ReadonlySet<Registry>): boolean {
    return [this.winner, ...this.wrappers].some((each) => each.mayComeFrom(registries));
  }
}

class WrappedAdapter extends Wrapped {
  produce(objects: readonly unknown[], asker: Registry): unknown {
    let adapter = this.winner.produce(objects, asker);
    for (const wrapper of this.wrappers) {
      if (adapter === undefined || adapter === null) return undefined;
      adapter = wrapper.produce([adapter, ...objects], asker);
    }
    return adapter;
  }
}

class WrappedUtility extends Wrapped {
  constructor(
    winner: Registration,
    wrappers: readonly Registration[],
    private readonly layers: readonly Layer[],
  ) {
    super(winner, wrappers);
  }

  produce(_objects: readonly unknown[], asker: Registry): unknown {
    let utility = utilityOf(this.winner, asker);
    for (const layer of this.layers) {
      if (utility === undefined) return undefined;
      utility = layer.around(utility, asker);
    }
    return utility;
  }
}

/** One wrapper around a utility, with what it has built. */
class Layer {
  /** By inner utility. One registration can give several, if it asks a container. */
  private readonly aroundObjects = new WeakMap<object, Build>();
  private readonly aroundPrimitives = new Map<unknown, Build>();

  constructor(
    private readonly wrapper: Registration,
    private readonly builtIn: Registry,
  ) {}

  around(inner: unknown, asker: Registry): unknown {
    const builds = (isObject(inner) ? this.aroundObjects : this.aroundPrimitives) as Map<unknown, Build>;
    const known = builds.get(inner);
    const isUsable = known?.utility !== undefined && !isOutOfPlace(known);
    const build = isUsable ? known : this.build(inner, asker, builds);
    build.noteUse();
    return build.utility;
  }

  private build(inner: unknown, asker: Registry, builds: Map<unknown, Build>): Build {
    const build = new Build(this.wrapper, this.builtIn);
    build.run(
      () => this.wrapper.adapt(inner, asker),
      () => builds.delete(inner),
    );
    builds.set(inner, build);
    // It may pass on the inner one's way of disposal, so a factory that gives it out must not call that.
    if (build.utility !== inner) noteOwner(this.wrapper, build.utility);
    return build;
  }
}

/** By wrapper, by what it wraps, and by the registry in which it is built. This outlasts every registry's cache. */
const knownLayers = new WeakMap<Registration, WeakMap<Registration | Layer, WeakMap<Registry, Layer>>>();

function layerAround(inner: Registration | Layer, wrapper: Registration, builtIn: Registry): Layer {
  const byInner = getOrCreate(knownLayers, wrapper, () => new WeakMap());
  const byRegistry = getOrCreate(byInner, inner, () => new WeakMap());
  return getOrCreate(byRegistry, builtIn, () => new Layer(wrapper, builtIn));
}
