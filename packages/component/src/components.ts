import { adapterHooks, classImplements, Interface, type Class } from '@adaptree/interface';
import { badArgument, checkArray, checkString, getOrCreate, interfaceSpec, specOf } from '@adaptree/interface/internal';
import type { RegistryHook, Spec } from '@adaptree/interface/internal';
import { currentRegistry, defaults } from './current.js';
import { announcer } from './events.js';
import { invoker, type Invoke } from './factories.js';
import { factoryKeyOf, keyOf } from './keys.js';
import { failLookup, whyNot } from './near-misses.js';
import { Entry, type Key, type Registration } from './registration.js';
import { Registry, watching } from './registry.js';
import { IComponentLookup } from './site-lookup.js';
import type { AdapterOptions, Factory, HandlerOptions, ObjectsFor } from './types.js';
import type { RegistrationKind, Requirement, SubscriptionOptions, UtilityOptions } from './types.js';
import { buildOnce } from './utility-factory.js';

function runFactory(entry: Entry): Invoke {
  return invoker(entry.factory as Class);
}

export function utilityOf(entry: Entry | null): unknown {
  return entry?.component ?? entry?.invoke!() ?? undefined;
}

function specsOf(objects: readonly unknown[]): Spec[] {
  return Array.from(checkArray(objects, 'The objects to adapt'), specOf);
}

function resultsByName<T>(entries: readonly Entry[], resultOf: (entry: Entry) => unknown): Map<string, T> {
  const results = new Map<string, T>();
  for (const entry of entries) {
    const result = resultOf(entry);
    if (result !== undefined && result !== null) results.set(entry.name, result as T);
  }
  return results;
}

export let engineOf: (components: Components) => Registry;
export let replaceEngine: (components: Components, engine: Registry) => void;

/**
 * A registry of adapters, utilities, subscription adapters and handlers.
 *
 * The best match is decided by the registries in C3 order, this one first; then by the first object's resolution order,
 * then the second's; then by the provided interface nearest to the one asked for. Subscribers and handlers run in the
 * reverse of that order, and in order of registration within one key. A change during a dispatch applies to the next.
 */
export class Components {
  #engine = new Registry(this);

  static {
    engineOf = (components) => components.#engine;
    replaceEngine = (components, engine) => (components.#engine = engine);
  }

  constructor(name = '', bases: readonly Components[] = []) {
    this.#engine.name = checkString(name, 'The name of a registry');
    this.bases = bases;
  }

  /** What messages and diagrams call it. A site's registry goes by where the site is now. */
  get name(): string {
    return this.#engine.nameOfSite?.(this.#engine.site!) ?? this.#engine.name;
  }

  /** The registries that it falls back on. Assign a new array to change them; a cycle is refused. */
  get bases(): readonly Components[] {
    return Object.freeze(this.#engine.bases.map(({ facade }) => facade));
  }

  set bases(bases: readonly Components[]) {
    const engines = Array.from(checkArray(bases, 'bases'), (base, index) => checkRegistry(base, `bases[${index}]`));
    this.#engine.setBases(engines);
  }

  /** Registers a class or function that adapts objects. It replaces an adapter with the same key. */
  registerAdapter<const List extends readonly Requirement[] = never, T = unknown>(
    factory: Factory<ObjectsFor<List>, NoInfer<T>>,
    options: AdapterOptions<List, T> = {},
  ): Registration {
    return this.#addFactory('adapter', factory, options);
  }

  /** Registers a value. It replaces a utility with the same key. */
  registerUtility<T = unknown>(utility: NoInfer<T>, options: UtilityOptions<T> = {}): Registration {
    if (utility === undefined || utility === null) throw badArgument('The utility', 'a value', utility);
    return this.#engine.add(new Entry(this.#engine, keyOf('utility', utility, options, false), undefined, utility));
  }

  /** Registers a utility that is built on first use, once, with this registry current. A failure is not remembered. */
  registerUtilityFactory<T = unknown>(factory: Factory<[], NoInfer<T>>, options: UtilityOptions<T> = {}): Registration {
    return this.#addFactory('utility', factory, options, buildOnce);
  }

  /** Registers one of any number of factories that `subscribers` calls. */
  registerSubscriptionAdapter<const List extends readonly Requirement[] = never, T = unknown>(
    factory: Factory<ObjectsFor<List>, NoInfer<T>>,
    options: SubscriptionOptions<List, T> = {},
  ): Registration {
    return this.#addFactory('subscriber', factory, options);
  }

  /** Registers one of any number of functions that `handle` and `notify` call. */
  registerHandler<const List extends readonly Requirement[] = never>(
    handler: (...objects: ObjectsFor<List>) => unknown,
    options: HandlerOptions<List> = {},
  ): Registration {
    return this.#addFactory('handler', handler, options);
  }

  #addFactory(kind: RegistrationKind, factory: unknown, options: AdapterOptions, maker = runFactory): Registration {
    return this.#engine.add(new Entry(this.#engine, factoryKeyOf(kind, factory, options), factory, undefined, maker));
  }

  /** Removes that adapter or, given `undefined`, whichever has the key. Tells whether one went. */
  unregisterAdapter(factory: Class | undefined, options: AdapterOptions = {}): boolean {
    return this.#remove(factory, keyOf('adapter', factory, options));
  }

  /** Removes the utility with that value or factory or, given `undefined`, whichever has the key. Tells whether one went. */
  unregisterUtility(utility: unknown, options: UtilityOptions = {}): boolean {
    const isFactory = typeof utility === 'function' && specOf(utility).interfaces.length === 1;
    return this.#remove(utility, keyOf('utility', utility, options, isFactory));
  }

  /** Removes each registration of that factory or, given `undefined`, all with the key. Tells whether any went. */
  unregisterSubscriptionAdapter(factory: Class | undefined, options: SubscriptionOptions = {}): boolean {
    return this.#remove(factory, keyOf('subscriber', factory, options));
  }

  /** Removes each registration of that handler or, given `undefined`, all with the key. Tells whether any went. */
  unregisterHandler(handler: Class | undefined, options: HandlerOptions = {}): boolean {
    return this.#remove(handler, keyOf('handler', handler, options));
  }

  #remove(which: unknown, key: Key): boolean {
    const entries = this.#engine
      .at(key)
      .filter((entry) => which === undefined || which === entry.factory || Object.is(which, entry.component));
    // All go before any event is sent, so that a handler that throws leaves no removal half done.
    for (const entry of entries) this.#engine.remove(entry, true);
    for (const entry of entries) watching.watcher?.changed(undefined, entry);
    return entries.length > 0;
  }

  /** This registry's own adapters, without those of its bases. */
  registeredAdapters(): Registration[] {
    return this.#engine.entries('adapter');
  }

  /** This registry's own utilities. */
  registeredUtilities(): Registration[] {
    return this.#engine.entries('utility');
  }

  /** This registry's own subscription adapters. */
  registeredSubscriptionAdapters(): Registration[] {
    return this.#engine.entries('subscriber');
  }

  /** This registry's own handlers. */
  registeredHandlers(): Registration[] {
    return this.#engine.entries('handler');
  }

  /** The result of the best adapter, or `undefined`. Unlike `I.query(x)`, it asks only the registry. */
  queryAdapter<T>(object: unknown, iface: Interface<T>, name = ''): T | undefined {
    return (this.#engine.find('adapter', iface, [specOf(object)], name)?.adapt(object) as T) ?? undefined;
  }

  /** Like `queryAdapter`, but throws `ComponentLookupError`. */
  getAdapter<T>(object: unknown, iface: Interface<T>, name = ''): T {
    return this.queryAdapter(object, iface, name) ?? failLookup(this.#engine, 'adapter', [object], iface, name);
  }

  /** The result of the best adapter of several objects, or `undefined`. */
  queryMultiAdapter<T>(objects: readonly unknown[], iface: Interface<T>, name = ''): T | undefined {
    return (this.#engine.find('adapter', iface, specsOf(objects), name)?.invoke!(...objects) as T) ?? undefined;
  }

  /** Like `queryMultiAdapter`, but throws `ComponentLookupError`. */
  getMultiAdapter<T>(objects: readonly unknown[], iface: Interface<T>, name = ''): T {
    return this.queryMultiAdapter(objects, iface, name) ?? failLookup(this.#engine, 'adapter', objects, iface, name);
  }

  /** The result of the best adapter of each name. Those that decline are left out. */
  getAdapters<T>(objects: readonly unknown[], iface: Interface<T>): Map<string, T> {
    const entries = this.#engine.findEachName('adapter', iface, specsOf(objects));
    return resultsByName(entries, (entry) => entry.invoke!(...objects));
  }

  /** The best utility, or `undefined`. */
  queryUtility<T>(iface: Interface<T>, name = ''): T | undefined {
    return utilityOf(this.#engine.findUtility(iface, name)) as T | undefined;
  }

  /** Like `queryUtility`, but throws `ComponentLookupError`. */
  getUtility<T>(iface: Interface<T>, name = ''): T {
    return this.queryUtility(iface, name) ?? failLookup(this.#engine, 'utility', [], iface, name);
  }

  /** The best utility of each name. */
  getUtilitiesFor<T>(iface: Interface<T>): Map<string, T> {
    return resultsByName(this.#engine.findEachName('utility', iface, []), utilityOf);
  }

  /** Every utility for an interface, overridden ones too, the worst match first. Several names for one count once. */
  getAllUtilitiesRegisteredFor<T>(iface: Interface<T>): T[] {
    const seen = new Map<Registry, Map<Interface, Set<unknown>>>();
    return this.#engine.findAll('utility', iface, []).flatMap((entry) => {
      const utility = utilityOf(entry);
      const byInterface = getOrCreate(seen, entry.home, () => new Map<Interface, Set<unknown>>());
      const known = getOrCreate(byInterface, entry.provided, () => new Set<unknown>([undefined]));
      return known.size < known.add(utility).size ? [utility as T] : [];
    });
  }

  /** The results of every subscription adapter that matches. Those that decline are left out. */
  subscribers<T>(objects: readonly unknown[], iface: Interface<T>): T[] {
    return this.#engine
      .findAll('subscriber', iface, specsOf(objects))
      .map((entry) => entry.invoke!(...objects) as T)
      .filter((result) => result !== undefined && result !== null);
  }

  /** Calls every handler that matches. */
  handle(...objects: unknown[]): void {
    for (const entry of this.#engine.findAll('handler', Interface, specsOf(objects))) entry.invoke!(...objects);
  }
}

export function checkRegistry(value: unknown, argument: string): Registry {
  if (value instanceof Components) return engineOf(value);
  throw badArgument(argument, 'a Components', value);
}

const globalSiteManager = new Components('global');

/** The registry that is current outside any site, and that every site falls back on. */
export function getGlobalSiteManager(): Components {
  return globalSiteManager;
}

// The wiring stands beside the class: whatever can register has this module, so no bundler can drop one without the other.
const askRegistry: RegistryHook = (iface, object, asked = interfaceSpec(iface), spec = specOf(object)) =>
  currentRegistry().findAdapter(asked, spec)?.adapt(object);
askRegistry.explain = (iface, object) => whyNot(currentRegistry(), 'adapter', [object], iface, '');
adapterHooks.push(askRegistry);
classImplements(Components, IComponentLookup);
defaults.registry = engineOf(globalSiteManager);
watching.watcher = announcer;
