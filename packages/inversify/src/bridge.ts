import { getGlobalSiteManager, getSiteManager, UtilityCycleError } from '@adaptree/component';
import type { AdapterOptions, Components, Registration } from '@adaptree/component';
import { checkRegistry, registerProvider, registriesInOrder, withdrawProvider } from '@adaptree/component/internal';
import type { ProviderOptions, Request } from '@adaptree/component/internal';
import { InvalidArgumentError, type Class, type Interface } from '@adaptree/interface';
import {
  badArgument,
  checkArray,
  checkClass,
  checkInterface,
  checkString,
  getOrCreate,
} from '@adaptree/interface/internal';
import { makeSite } from '@adaptree/location';
import { adaptedParameters, builderFor } from './adapted.js';
import { unbind, type BoundShape, type Container, type ContainerShape } from './container.js';

/** Joins an InversifyJS container and a registry. */
export interface Bridge<C extends ContainerShape = ContainerShape> {
  /** The container. */
  readonly container: C;
  /** The registry. */
  readonly registry: Components;
  /**
   * Lets the container resolve a utility: `container.get(iface)`, or with a name `container.get(iface, { name })`.
   * Each time, it asks the current site if that builds on this registry, and else this registry.
   */
  bindUtility(iface: Interface, name?: string): void;
  /** Offers the container's binding of `iface` as a utility. Each lookup asks the container, so its scope holds. */
  provideBinding(iface: Interface, name?: string): Registration;
  /** Registers an adapter class that the container builds, from the adapted objects and injected services. */
  registerAdapter<T = unknown>(
    Class: new (...args: never) => NoInfer<T>,
    options?: Pick<AdapterOptions, 'required' | 'name'> & { provided?: Interface<T> },
  ): Registration;
  /**
   * Makes an object a site with a child container, and gives the bridge between those two.
   * While that site is current, this bridge's adapters and utilities are resolved by the child container.
   */
  forSite(site: object): Bridge<C>;
  /** Removes every binding and registration that this bridge, and those of its sites, made; what they replaced is back. */
  dispose(): void;
  /** The same as `dispose`, for `using`. */
  [Symbol.dispose](): void;
}

/** The bridges of each registry. */
const connected = new WeakMap<Components, Set<Connection>>();

class Connection implements Bridge {
  private readonly own: Container;
  /** Bound in the container, so that its descendants can be recognised. */
  private readonly marker = Symbol('adaptree.bridge');
  private readonly undo: (() => void)[] = [];
  /** Weak, so that a bridge keeps no site alive. */
  private readonly children = new Set<WeakRef<Connection>>();
  private readonly sweeper = new FinalizationRegistry<WeakRef<Connection>>((child) => this.children.delete(child));
  private disposed = false;

  constructor(
    readonly container: ContainerShape,
    readonly registry: Components,
    private readonly parent?: Connection,
  ) {
    this.own = container as unknown as Container;
    this.keep(this.own.bind(this.marker).toDynamicValue(Boolean).inTransientScope());
    const bridges = getOrCreate(connected, registry, () => new Set<Connection>()).add(this);
    this.undo.push(() => bridges.delete(this));
  }

  private keep(binding: BoundShape): void {
    this.undo.push(() => unbind(this.own, binding));
  }

  private checkOpen(): void {
    if (this.disposed)
      throw new InvalidArgumentError('This bridge has been disposed of. Call connect() for a new one.');
  }

  /** The child container of the nearest current site that has one, else this bridge's own. */
  private currentContainer(): Container {
    for (const registry of registriesInOrder(getSiteManager())) {
      if (registry === this.registry) break;
      for (const { own } of connected.get(registry) ?? []) if (own.isBound(this.marker)) return own;
    }
    return this.own;
  }

  private register(provider: ProviderOptions): Registration {
    const registration = registerProvider(this.registry, provider);
    this.undo.push(() => withdrawProvider(registration));
    return registration;
  }

  bindUtility(iface: Interface, name = ''): void {
    this.checkOpen();
    checkInterface(iface, 'bindUtility: the interface');
    checkString(name, 'bindUtility: the name');
    const ask = (): unknown => {
      const inSite = registriesInOrder(getSiteManager()).includes(this.registry);
      return (inSite ? getSiteManager() : this.registry).getUtility(iface, name);
    };
    const binding = this.own.bind(iface).toDynamicValue(ask).inTransientScope();
    this.keep(binding.when((request) => (request.name ?? '') === name));
  }

  provideBinding(iface: Interface, name = ''): Registration {
    this.checkOpen();
    let asking = false;
    const ask = (): unknown => {
      if (asking) throw new UtilityCycleError([iface.name, 'the container', iface.name]);
      asking = true;
      try {
        return this.currentContainer().get(iface, name === '' ? undefined : { name });
      } finally {
        asking = false;
      }
    };
    return this.register({ kind: 'utility', factory: ask, options: { provided: iface, name }, provide: ask });
  }

  registerAdapter(Class: Class, options: AdapterOptions = {}): Registration {
    this.checkOpen();
    const parameters = adaptedParameters(checkClass(Class, 'registerAdapter: the class'), options.required);
    const required = checkArray(options.required ?? [...parameters.values()], 'required');
    if (required.length !== parameters.size) {
      throw badArgument('required', `a list of ${parameters.size}, one for each @adapted parameter`, required);
    }

    let objects: readonly unknown[] = [];
    const Builder = builderFor(Class, [...parameters.keys()], () => objects);
    const build = ({ objects: adapted }: Request): unknown => {
      // A service that is built on the way may adapt something else with this same class.
      const outer = objects;
      objects = adapted;
      try {
        return this.currentContainer().get(Builder);
      } finally {
        objects = outer;
      }
    };
    this.keep(this.own.bind(Builder).to(Builder).inTransientScope());
    return this.register({ kind: 'adapter', factory: Class, options: { ...options, required }, provide: build });
  }

  forSite(site: object): Bridge {
    this.checkOpen();
    const registry = makeSite(site);
    const existing = [...(connected.get(registry) ?? [])].find(({ parent }) => parent === this);
    if (existing) return existing;
    const ContainerClass = this.container.constructor as new (options: object) => ContainerShape;
    const child = new Connection(new ContainerClass({ parent: this.container }), registry, this);
    const reference = new WeakRef(child);
    this.children.add(reference);
    this.sweeper.register(child, reference);
    return child;
  }

  dispose(): void {
    this.disposed = true;
    for (const child of this.children) child.deref()?.dispose();
    this.children.clear();
    for (let step; (step = this.undo.pop());) step();
  }

  [Symbol.dispose](): void {
    this.dispose();
  }
}

/** Joins an InversifyJS 7 or 8 container and a registry, by default the global one. */
export function connect<C extends ContainerShape>(
  container: C,
  registry: Components = getGlobalSiteManager(),
): Bridge<C> {
  if (typeof container?.bind !== 'function' || typeof container.isBound !== 'function') {
    throw badArgument('connect: the container', 'an InversifyJS Container', container);
  }
  checkRegistry(registry, 'connect: the registry');
  return new Connection(container, registry) as Bridge as Bridge<C>;
}
