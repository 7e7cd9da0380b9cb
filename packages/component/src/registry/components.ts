import { adapterHooks, type Class, type Interface } from '@adaptree/interface';
import {
  badArgument,
  checkArray,
  checkString,
  describe,
  getOrCreate,
  interfaceSpec,
} from '@adaptree/interface/internal';
import { specOf, stampCopy, type RegistryHook } from '@adaptree/interface/internal';
import { report } from './changes.js';
import { currentScope } from './current.js';
import { add, removeAt } from './editing.js';
import { callHandler } from './interceptors.js';
import { factoryKeyOf, keyOf, wrapperKeyOf, type Key } from './keys.js';
import { Lineage } from './lineage.js';
import { Lookup } from './lookup.js';
import { failLookup, whyNot } from './near-misses.js';
import { ObjectEvent } from './object-event.js';
import { announce, discard, edit, isGlobal, lineage, lookup, tables } from './parts.js';
import { FactoryRegistration, type Registration as OwnRegistration, type Source } from './registration.js';
import { mayBeHandled, Tables } from './tables.js';
import { questionsTo } from './tracing.js';
import type { AdapterOptions, AdapterWrapperOptions, Factory, HandlerOptions, ObjectsFor } from './types.js';
import type {
  RegistrationKind,
  Requirement,
  SubscriptionOptions,
  UtilityOptions,
  UtilityWrapperOptions,
} from './types.js';
import { UtilityFactory, utilityOf, UtilityValue } from './utilities.js';

// A registry, its registrations and the events about them refer to each other, so they stand in one file.

/** One thing that a registry holds, as `register…` and `wrap…` return it. */
export interface Registration {
  /** Which of the four kinds it is. */
  readonly kind: RegistrationKind;
  /** `true` if it wraps the adapters or utilities of its key, and is not one itself. */
  readonly isWrapper?: boolean;
  /** The registry that it was made in. */
  readonly registry: Components;
  /** What it takes. Empty for a utility. */
  readonly required: readonly Requirement[];
  /** What it gives. `Interface` for a handler. */
  readonly provided: Interface;
  /** Its name, or `''`. */
  readonly name: string;
  /** The factory or handler. `undefined` for a utility that was registered as a value. */
  readonly factory: unknown;
  /** The utility, if it was registered as a value or has been built. */
  readonly component: unknown;
  /** The name of the plugin that made it, if one did. */
  readonly plugin: string | undefined;
  /** Removes this registration, and never another that has replaced it. Calling it again does nothing. */
  dispose(): void;
  /** The same as `dispose`, for `using`. */
  [Symbol.dispose](): void;
}

/** A registry has changed. */
export class RegistrationEvent extends ObjectEvent<Registration> {}

/** Sent after a registration is made. */
export class Registered extends RegistrationEvent {}

/** Sent after a registration is removed or replaced. */
export class Unregistered extends RegistrationEvent {}

/** A `RegistryScope`, as the rooms above this one see it. */
export interface Scope {
  readonly registry: Components;
  readonly subject?: object | undefined;
}

const givenName = Symbol('adaptree.name');

/**
 * A registry of adapters, utilities, subscription adapters and handlers.
 *
 * The best match is decided by the registries in C3 order, this one first; then by the first object's resolution order,
 * then the second's; then by the provided interface nearest to the one asked for. Subscribers and handlers run in the
 * reverse of that order, and in order of registration within one key. A change during a dispatch applies to the next.
 * @example
 * ```ts
 * import { Components } from 'adaptree/component';
 * import { defineInterface } from 'adaptree/interface';
 *
 * const IGreeting = defineInterface<string>('app.IGreeting');
 * const base = new Components('base');
 * const app = new Components('app', [base]);
 * base.registerUtility('Hello', { provided: IGreeting });
 * app.getUtility(IGreeting); // => 'Hello'
 * ```
 */
export class Components {
  // The parts are not enumerable, so that a registry is neither printed nor compared through them.
  /** @internal */
  declare readonly [tables]: Tables<OwnRegistration>;
  /** @internal */
  declare readonly [lineage]: Lineage<Components>;
  /** @internal */
  declare readonly [lookup]: Lookup;
  /** @internal */
  declare readonly [isGlobal]?: true;
  declare private readonly [givenName]: string;

  constructor(name = '', bases: readonly Components[] = []) {
    const ownLineage = new Lineage<Components>(this);
    const ownLookup = new Lookup(ownLineage);
    Object.defineProperty(this, givenName, { value: checkString(name, 'The name of a registry') });
    Object.defineProperty(this, lineage, { value: ownLineage });
    Object.defineProperty(this, lookup, { value: ownLookup });
    Object.defineProperty(this, tables, { value: new Tables(() => ownLookup.forget()) });
    ownLineage.setBases(checkBases(bases));
  }

  /**
   * Vue and its kin leave an object with a tag of its own unwrapped, so it keeps its identity.
   * @internal
   */
  get [Symbol.toStringTag](): string {
    return 'Components';
  }

  /** What messages and diagrams call it. A site's registry goes by where the site is now. */
  get name(): string {
    return this[givenName];
  }

  /** The registries that it falls back on. Assign a new array to change them; a cycle is refused. */
  get bases(): readonly Components[] {
    return Object.freeze([...this[lineage].bases]);
  }

  set bases(bases: readonly Components[]) {
    const checked = checkBases(bases);
    this[edit]((registry) => {
      const before = registry[lineage].bases;
      registry[lineage].setBases(checked);
      report({ rebased: { registry, before } });
    });
  }

  /** Registers a class or function that adapts objects. It replaces an adapter with the same key. */
  registerAdapter<const List extends readonly Requirement[] = never, T = unknown>(
    factory: Factory<ObjectsFor<List>, NoInfer<T>>,
    options: AdapterOptions<List, T> = {},
  ): Registration {
    return addFactory(this, factoryKeyOf('adapter', factory, options), factory);
  }

  /** Registers a value. It replaces a utility with the same key. */
  registerUtility<T = unknown>(utility: NoInfer<T>, options: UtilityOptions<T> = {}): Registration {
    if (utility === undefined || utility === null) throw badArgument('The utility', 'a value', utility);
    const key = keyOf('utility', utility, options, false);
    return asPublic(this[edit]((registry) => add(new UtilityValue(registry, key, utility))));
  }

  /** Registers a utility that is built on first use, once, with this registry current. A failure is not remembered. */
  registerUtilityFactory<T = unknown>(factory: Factory<[], NoInfer<T>>, options: UtilityOptions<T> = {}): Registration {
    const key = factoryKeyOf('utility', factory, options);
    return asPublic(this[edit]((registry) => add(new UtilityFactory(registry, key, factory))));
  }

  /** Registers one of any number of factories that `subscribers` calls. */
  registerSubscriptionAdapter<const List extends readonly Requirement[] = never, T = unknown>(
    factory: Factory<ObjectsFor<List>, NoInfer<T>>,
    options: SubscriptionOptions<List, T> = {},
  ): Registration {
    return addFactory(this, factoryKeyOf('subscriber', factory, options), factory);
  }

  /** Registers one of any number of functions that `handle` and `notify` call. */
  registerHandler<const List extends readonly Requirement[] = never>(
    handler: (...objects: ObjectsFor<List>) => unknown,
    options: HandlerOptions<List> = {},
  ): Registration {
    return addFactory(this, factoryKeyOf('handler', handler, options), handler);
  }

  /** Has the result of whichever adapter wins go through `wrapper`, which also gets the adapted objects. */
  wrapAdapter<const List extends readonly Requirement[], T>(
    wrapper: Factory<[inner: NoInfer<T>, ...objects: ObjectsFor<List>], NoInfer<T>>,
    options: AdapterWrapperOptions<List, T>,
  ): Registration {
    return addFactory(this, wrapperKeyOf('adapter', wrapper, options), wrapper);
  }

  /** Has whichever utility wins go through `wrapper`, once for each such utility. */
  wrapUtility<T>(wrapper: Factory<[inner: NoInfer<T>], NoInfer<T>>, options: UtilityWrapperOptions<T>): Registration {
    return addFactory(this, wrapperKeyOf('utility', wrapper, options), wrapper);
  }

  /** Removes that adapter or, given `undefined`, whichever has the key. Tells whether one went. */
  unregisterAdapter(factory: Class | undefined, options: AdapterOptions = {}): boolean {
    return remove(this, keyOf('adapter', factory, options), factory);
  }

  /** Removes the utility with that value or factory or, given `undefined`, whichever has the key. Tells whether one went. */
  unregisterUtility(utility: unknown, options: UtilityOptions = {}): boolean {
    const isFactory = typeof utility === 'function' && specOf(utility).interfaces.length === 1;
    return remove(this, keyOf('utility', utility, options, isFactory), utility);
  }

  /** Removes each registration of that factory or, given `undefined`, all with the key. Tells whether any went. */
  unregisterSubscriptionAdapter(factory: Class | undefined, options: SubscriptionOptions = {}): boolean {
    return remove(this, keyOf('subscriber', factory, options), factory);
  }

  /** Removes each registration of that handler or, given `undefined`, all with the key. Tells whether any went. */
  unregisterHandler(handler: Class | undefined, options: HandlerOptions = {}): boolean {
    return remove(this, keyOf('handler', handler, options), handler);
  }

  /** This registry's own adapters, without those of its bases. */
  registeredAdapters(): Registration[] {
    return this[tables].list('adapter').map(asPublic);
  }

  /** This registry's own utilities. */
  registeredUtilities(): Registration[] {
    return this[tables].list('utility').map(asPublic);
  }

  /** This registry's own subscription adapters. */
  registeredSubscriptionAdapters(): Registration[] {
    return this[tables].list('subscriber').map(asPublic);
  }

  /** This registry's own handlers. */
  registeredHandlers(): Registration[] {
    return this[tables].list('handler').map(asPublic);
  }

  /** This registry's own wrappers, of adapters and of utilities. */
  registeredWrappers(): Registration[] {
    return this[tables]
      .listAll()
      .filter(({ isWrapper }) => isWrapper)
      .map(asPublic);
  }

  /** The result of the best adapter, or `undefined`. Unlike `I.query(x)`, it asks only the registry. */
  queryAdapter<T>(object: unknown, iface: Interface<T>, name = ''): T | undefined {
    return (questionsTo(this).adapter([object], iface, name)?.adapt(object, this) as T) ?? undefined;
  }

  /** Like `queryAdapter`, but throws `ComponentLookupError`. */
  getAdapter<T>(object: unknown, iface: Interface<T>, name = ''): T {
    return (
      this.queryAdapter(object, iface, name) ?? failLookup(this, { kind: 'adapter', objects: [object], iface, name })
    );
  }

  /** The result of the best adapter of several objects, or `undefined`. */
  queryMultiAdapter<T>(objects: readonly unknown[], iface: Interface<T>, name = ''): T | undefined {
    return (questionsTo(this).adapter(checkObjects(objects), iface, name)?.produce(objects, this) as T) ?? undefined;
  }

  /** Like `queryMultiAdapter`, but throws `ComponentLookupError`. */
  getMultiAdapter<T>(objects: readonly unknown[], iface: Interface<T>, name = ''): T {
    return this.queryMultiAdapter(objects, iface, name) ?? failLookup(this, { kind: 'adapter', objects, iface, name });
  }

  /** The result of the best adapter of each name, in the order of `before` and `after`. Those that decline are left out. */
  getAdapters<T>(objects: readonly unknown[], iface: Interface<T>): Map<string, T> {
    const sources = questionsTo(this).eachName('adapter', checkObjects(objects), iface);
    return resultsByName(sources, (source) => source.produce(objects, this));
  }

  /** The best utility, or `undefined`. */
  queryUtility<T>(iface: Interface<T>, name = ''): T | undefined {
    return utilityOf(questionsTo(this).utility(iface, name), this) as T | undefined;
  }

  /** Like `queryUtility`, but throws `ComponentLookupError`. */
  getUtility<T>(iface: Interface<T>, name = ''): T {
    return this.queryUtility(iface, name) ?? failLookup(this, { kind: 'utility', objects: [], iface, name });
  }

  /** The best utility of each name, in the order of `before` and `after`. */
  getUtilitiesFor<T>(iface: Interface<T>): Map<string, T> {
    return resultsByName(questionsTo(this).eachName('utility', [], iface), (source) => utilityOf(source, this));
  }

  /**
   * Every utility for an interface as it was registered, without wrappers, overridden ones too, the worst match first.
   * Several names for one count once.
   */
  getAllUtilitiesRegisteredFor<T>(iface: Interface<T>): T[] {
    const utilities: T[] = [];
    const seen = new Map<object, Map<Interface, Set<unknown>>>();
    for (const registration of questionsTo(this).all('utility', [], iface)) {
      const utility = utilityOf(registration, this) as T | undefined;
      const byInterface = getOrCreate(seen, registration.registry, () => new Map());
      const known = getOrCreate(byInterface, registration.provided, () => new Set());
      if (utility !== undefined && !known.has(utility)) utilities.push(utility);
      known.add(utility);
    }
    return utilities;
  }

  /** The results of every subscription adapter that matches. Those that decline are left out. */
  subscribers<T>(objects: readonly unknown[], iface: Interface<T>): T[] {
    return questionsTo(this)
      .all('subscriber', checkObjects(objects), iface)
      .map((registration) => registration.produce(objects, this) as T)
      .filter((result) => result !== undefined && result !== null);
  }

  /** Calls every handler that matches. */
  handle(...objects: unknown[]): void {
    for (const handler of this[lookup].handlers(objects)) callHandler(handler, objects, this);
  }

  /**
   * Gives `change` the registry itself, as `this` may be a proxy or a view of it.
   * @internal
   */
  [edit]<T>(change: (registry: Components) => T): T {
    return change(this[lineage].registry);
  }

  /** @internal */
  [discard](registration: OwnRegistration): void {
    if (this[tables].remove(registration)) report({ removed: registration });
  }

  /** @internal */
  [announce](registration: OwnRegistration, what: 'added' | 'removed'): void {
    const event = eventAbout(registration, what);
    if (!mayBeHandled(specOf(event))) return;
    const current = currentRegistry();
    current.handle(event);
    current.handle(event.object, event);
  }
}
stampCopy(Components.prototype);

/** The files below this one know a registry only as a `Registry`. Each of those is a `Components`. */
export function asPublic(registration: OwnRegistration): Registration {
  return registration as OwnRegistration & { registry: Components };
}

export function eventAbout(registration: OwnRegistration, what: 'added' | 'removed'): RegistrationEvent {
  return what === 'added' ? new Registered(asPublic(registration)) : new Unregistered(asPublic(registration));
}

function addFactory(target: Components, key: Key, factory: Class): Registration {
  return asPublic(target[edit]((registry) => add(new FactoryRegistration(registry, key, factory))));
}

function remove(target: Components, key: Key, which: unknown): boolean {
  return target[edit]((registry) => removeAt(registry, key, which));
}

function resultsByName<T>(sources: readonly Source[], resultOf: (source: Source) => unknown): Map<string, T> {
  const results = new Map<string, T>();
  for (const source of sources) {
    const result = resultOf(source);
    if (result !== undefined && result !== null) results.set(source.name, result as T);
  }
  return results;
}

function checkObjects(objects: readonly unknown[]): readonly unknown[] {
  return checkArray(objects, 'The objects to adapt');
}

function checkBases(bases: readonly Components[]): Components[] {
  return Array.from(checkArray(bases, 'bases'), (base, index) => checkRegistry(base, `bases[${index}]`));
}

/** The registry itself, also if the value is a proxy or a view of it. */
export function checkRegistry(value: unknown, argument: string): Components {
  if (value instanceof Components) return value[lineage].registry;
  throw badArgument(argument, 'a Components', value);
}

const globalRegistry = Object.defineProperty(new Components('global'), isGlobal, { value: true });

/**
 * The registry that is current outside any site, and that sites fall back on.
 * @example
 * ```ts
 * import { getGlobalSiteManager, getUtility } from 'adaptree/component';
 * import { defineInterface } from 'adaptree/interface';
 *
 * const IGreeting = defineInterface<string>('app.IGreeting');
 * getGlobalSiteManager().registerUtilityFactory(() => 'Hello', { provided: IGreeting });
 * getUtility(IGreeting); // => 'Hello'
 * ```
 */
export function getGlobalSiteManager(): Components {
  return globalRegistry;
}

export function currentRegistry(): Components {
  return (currentScope() as Scope | undefined)?.registry ?? globalRegistry;
}

export function scopeOrGlobal(): Scope {
  return (currentScope() as Scope | undefined) ?? { registry: globalRegistry };
}

// This is how `I(x)` reaches the current registry. It stands beside the class, as whatever can register has this module:
// no bundler can drop the one without the other.
const askCurrentRegistry: RegistryHook = (iface, object, asked = interfaceSpec(iface), spec = specOf(object)) => {
  const registry = currentRegistry();
  return questionsTo(registry).adapterOf(object, spec, iface, asked)?.adapt(object, registry);
};
askCurrentRegistry.explain = (iface, object) => {
  const registry = currentRegistry();
  const reason = whyNot(registry, { kind: 'adapter', objects: [object], iface, name: '' });
  return registry === globalRegistry ? reason : `${reason} The current registry is ${describe(registry.name)}.`;
};
adapterHooks.push(askCurrentRegistry);
