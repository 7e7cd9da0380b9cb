import { getGlobalSiteManager } from '@adaptree/component';
import type { AdapterOptions, Components, Registration } from '@adaptree/component';
import {
  checkRegistry,
  registerProvider,
  withdrawProvider,
  type ProviderOptions,
  type Request,
} from '@adaptree/component/internal';
import { InvalidArgumentError, type Class, type Interface } from '@adaptree/interface';
import { badArgument, checkArray, checkFunction, checkInterface, checkString } from '@adaptree/interface/internal';
import { makeSite } from '@adaptree/location';
import { adaptedParameters } from './adapted.js';
import { adapterMaker } from './adapters.js';
import { Connection } from './connection.js';
import { unbind, type Container, type ContainerClass, type ContainerShape } from './container.js';
import { bindToUtility, resolveUtility } from './utilities.js';

/** Joins an InversifyJS container and a registry. */
export interface Bridge<C extends ContainerShape = ContainerShape> {
  /** The container. */
  readonly container: C;
  /** The registry. */
  readonly registry: Components;
  /**
   * Lets the container resolve a utility: `container.get(iface)`, or with a name `container.get(iface, { name })`.
   * Each time, it asks the current site if that builds on the asked container's registry, and else that registry.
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
   * For that site, and those inside it, adapters and utilities are resolved by the child container.
   */
  forSite(site: object): Bridge<C>;
  /** Removes every binding and registration that this bridge, and those of its sites, made; what they replaced is back. */
  dispose(): void;
  /** The same as `dispose`, for `using`. */
  [Symbol.dispose](): void;
}

class ContainerBridge implements Bridge {
  private readonly connection: Connection;
  private readonly undo: (() => void)[] = [];
  /** Weak, so that a bridge keeps no site alive. */
  private readonly children = new Set<WeakRef<ContainerBridge>>();
  private readonly sweeper = new FinalizationRegistry<WeakRef<ContainerBridge>>((child) => this.children.delete(child));

  constructor(
    readonly container: ContainerShape,
    readonly registry: Components,
    /** The bridges that `forSite` has made, by registry. All that descend from one `connect` share this. */
    private readonly siteBridges = new WeakMap<Components, ContainerBridge>(),
  ) {
    this.connection = new Connection(container as Container, registry);
  }

  private checkOpen(): void {
    if (this.connection.isOpen) return;
    throw new InvalidArgumentError('This bridge has been disposed of. Call connect() for a new one.');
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
    for (const binding of bindToUtility(this.connection, iface, name)) {
      this.undo.push(() => unbind(this.connection.container, binding));
    }
  }

  provideBinding(iface: Interface, name = ''): Registration {
    this.checkOpen();
    const ask = ({ asker, next }: Request): unknown => {
      const utility = resolveUtility(this.connection, asker, iface, name);
      return utility === undefined ? next() : utility;
    };
    return this.register({ kind: 'utility', factory: ask, options: { provided: iface, name }, provide: ask });
  }

  registerAdapter(Class: Class, options: AdapterOptions = {}): Registration {
    this.checkOpen();
    checkFunction(Class, 'registerAdapter: the class');
    const parameters = adaptedParameters(Class, options.required && checkArray(options.required, 'required'));
    const required = options.required ?? [...parameters.values()];
    if (required.length !== parameters.size) {
      throw badArgument('required', `a list of ${parameters.size}, one for each @adapted parameter`, required);
    }
    const make = adapterMaker(this.connection, Class, [...parameters.keys()]);
    const provide = ({ asker, objects }: Request): unknown => make(asker, objects);
    return this.register({ kind: 'adapter', factory: Class, options: { ...options, required }, provide });
  }

  forSite(site: object): Bridge {
    this.checkOpen();
    const registry = makeSite(site);
    const existing = this.siteBridges.get(registry);
    if (existing?.connection.isOpen) return existing;
    const parent = this.connection.container;
    const container = new (parent.constructor as ContainerClass)({ parent });
    const child = new ContainerBridge(container, registry, this.siteBridges);
    this.siteBridges.set(registry, child);
    const reference = new WeakRef(child);
    this.children.add(reference);
    this.sweeper.register(child, reference);
    return child;
  }

  dispose(): void {
    if (!this.connection.isOpen) return;
    for (const child of this.children) child.deref()?.dispose();
    this.children.clear();
    for (const step of this.undo.splice(0).reverse()) step();
    this.connection.close();
  }

  [Symbol.dispose](): void {
    this.dispose();
  }
}

/**
 * Joins an InversifyJS 7 or 8 container and a registry, by default the global one.
 * @example
 * ```ts
 * import { getUtility } from 'adaptree/component';
 * import { defineInterface } from 'adaptree/interface';
 * import { connect } from 'adaptree/inversify';
 * import { Container } from 'inversify';
 *
 * const IHost = defineInterface<string>('app.IHost');
 * const container = new Container();
 * container.bind(IHost).toConstantValue('mail');
 * connect(container).provideBinding(IHost);
 * getUtility(IHost); // => 'mail'
 * ```
 */
export function connect<C extends ContainerShape>(
  container: C,
  registry: Components = getGlobalSiteManager(),
): Bridge<C> {
  if (typeof container?.bind !== 'function' || typeof Reflect.get(container, 'register') !== 'function') {
    throw badArgument('connect: the container', 'an InversifyJS Container', container);
  }
  checkRegistry(registry, 'connect: the registry');
  return new ContainerBridge(container, registry) as Bridge as Bridge<C>;
}
