import { getOrCreate, isObject } from '@adaptree/interface/internal';
import type { Components } from './components.js';
import { noteHolder } from './holders.js';
import type { Matches } from './matching.js';
import type { Registration, Source } from './registration.js';
import { buildUtility, utilityOf } from './utilities.js';

/** Those of the wrappers for a lookup's objects that go around its winner, the innermost first. */
export function wrappersOf(winner: Registration, wrappers: Matches): Registration[] {
  const worstFirst = wrappers.ranked(winner.name).reverse();
  return worstFirst.filter((wrapper) => winner.provided.isOrExtends(wrapper.provided));
}

/** The winner inside its wrappers. `order` is that of the registry that asks. */
export function wrap(winner: Registration, wrappers: readonly Registration[], order: readonly Components[]): Source {
  let source: Source = winner;
  let nearest = winner.registry;
  for (const wrapper of wrappers) {
    if (order.indexOf(wrapper.registry) < order.indexOf(nearest)) nearest = wrapper.registry;
    source = winner.kind === 'adapter' ? new WrappedAdapter(source, wrapper) : wrappedUtility(source, wrapper, nearest);
  }
  return source;
}

abstract class Wrapped implements Source {
  readonly name: string;
  /** Never set, as the inner utility may change. */
  readonly component = undefined;

  constructor(
    protected readonly inner: Source,
    protected readonly wrapper: Registration,
  ) {
    this.name = inner.name;
  }

  abstract produce(objects: readonly unknown[], asker: Components): unknown;

  adapt(object: unknown, asker: Components): unknown {
    return this.produce([object], asker);
  }
}

class WrappedAdapter extends Wrapped {
  produce(objects: readonly unknown[], asker: Components): unknown {
    const inner = this.inner.produce(objects, asker);
    if (inner === undefined || inner === null) return undefined;
    return this.wrapper.produce([inner, ...objects], asker);
  }
}

class WrappedUtility extends Wrapped {
  /** By inner utility. One registration can give several, if it asks a container. */
  private readonly aroundObjects = new WeakMap<object, unknown>();
  private readonly aroundPrimitives = new Map<unknown, unknown>();

  constructor(
    inner: Source,
    wrapper: Registration,
    private readonly builtIn: Components,
  ) {
    super(inner, wrapper);
  }

  produce(_objects: readonly unknown[], asker: Components): unknown {
    const inner = utilityOf(this.inner, asker);
    if (inner === undefined) return undefined;
    const built = (isObject(inner) ? this.aroundObjects : this.aroundPrimitives) as Map<unknown, unknown>;
    return getOrCreate(built, inner, () => {
      const build = (): unknown => this.wrapper.adapt(inner, asker);
      const wrapped = buildUtility(this.wrapper, this.builtIn, build, () => built.delete(inner));
      // It may pass on the inner one's way of disposal, so a factory that gives it out must not call that.
      if (wrapped !== inner) noteHolder(this.wrapper, wrapped);
      return wrapped;
    });
  }
}

/** By wrapper, by what it wraps, and by the registry in which it is built. This outlasts every registry's cache. */
const wrappedUtilities = new WeakMap<Registration, WeakMap<Source, WeakMap<Components, WrappedUtility>>>();

function wrappedUtility(inner: Source, wrapper: Registration, builtIn: Components): WrappedUtility {
  const byInner = getOrCreate(wrappedUtilities, wrapper, () => new WeakMap());
  const byRegistry = getOrCreate(byInner, inner, () => new WeakMap());
  return getOrCreate(byRegistry, builtIn, () => new WrappedUtility(inner, wrapper, builtIn));
}
