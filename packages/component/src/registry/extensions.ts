// What other packages may do to a registry, beyond its public methods.
import type { Class, Interface } from '@adaptree/interface';
import { specOf } from '@adaptree/interface/internal';
import { report } from './changes.js';
import { asPublic, currentRegistry, type Components, type Registration as PublicRegistration } from './components.js';
import { cover, restsOnNothing, slideUnder, withdraw } from './covering.js';
import { add, refuseCycleOfNames } from './editing.js';
import { factoryKeyOf, keyOf, type Key } from './keys.js';
import { Matches } from './matching.js';
import { edit, lineage, lookup, tables } from './parts.js';
import { FactoryRegistration, Registration, type Registry } from './registration.js';
import { questionsTo } from './tracing.js';
import type { AdapterOptions } from './types.js';

/** A registry and its bases, in the order in which they are asked. */
export function registriesInOrder(registry: Components): readonly Components[] {
  return registry[lineage].order;
}

export function isRegistration(value: unknown): boolean {
  return value instanceof Registration;
}

/** One adapter that fits an object. */
export interface AdapterMatch {
  readonly factory: unknown;
  adapt(object: unknown): unknown;
}

/** Every unnamed adapter of an object in the current registry, the best first. Its wrappers go around the best. */
export function everyAdapterOf(object: unknown, iface: Interface): AdapterMatch[] {
  const registry = currentRegistry();
  const winner = registry[lookup].adapter([object], iface, '');
  const unnamed = registry[lookup].all('adapter', [object], iface).filter(({ name }) => name === '');
  return unnamed.reverse().map((registration, rank) => {
    const source = rank === 0 && winner ? winner : registration;
    return { factory: registration.factory, adapt: (each) => source.adapt(each, registry) };
  });
}

/** Whether a registry has an adapter of any name for an object. It runs no factory. */
export function hasAnyAdapter(object: unknown, iface: Interface, registry = currentRegistry()): boolean {
  return questionsTo(registry).eachName('adapter', [object], iface).length > 0;
}

/** Registers an adapter that gives way to whatever has its key. If that is withdrawn later, this one takes over. */
export function registerFallbackAdapter(target: Components, factory: Class): void {
  const key = factoryKeyOf('adapter', factory, {});
  target[edit]((registry) => {
    const fallback = new FactoryRegistration(registry, key, factory);
    const [present] = registry[tables].at(key);
    if (!present) {
      add(fallback);
    } else if (restsOnNothing(present)) {
      slideUnder(fallback, present);
      report({ waiting: fallback });
    }
  });
}

/** What a provider is asked. */
export interface Request {
  /** The objects to adapt. Empty for a utility. */
  readonly objects: readonly unknown[];
  /** The registry whose lookup it is, whichever is current. For `getNextUtility`, the first one above. */
  readonly asker: Components;
  /** The registration that was found. In a copy of a site it is the copy's, with the copy's `registry`. */
  readonly registration: PublicRegistration;
  /** What the registries after that registration's, in the asker's order, answer for its key. It is not wrapped. */
  next(): unknown;
}

export type Provide = (request: Request) => unknown;

/** An adapter or a utility whose every use is passed on to something else, such as a container. */
class Provider extends Registration {
  constructor(
    registry: Registry,
    key: Key,
    factory: unknown,
    private readonly provide: Provide,
  ) {
    super(registry, key, factory);
  }

  produce(objects: readonly unknown[], asker: Components): unknown {
    const next = (): unknown => {
      const { order } = asker[lineage];
      const later = order.slice(order.indexOf(asPublic(this).registry) + 1);
      return new Matches(later, this.kind, this.provided, objects.map(specOf)).best(this.name)?.produce(objects, asker);
    };
    return this.provide({ objects, asker: asker[lineage].registry, registration: asPublic(this), next });
  }

  /** It may pass the question on. */
  override mayComeFrom(): boolean {
    return true;
  }

  repeatIn(registry: Registry): Registration {
    return new Provider(registry, this, this.factory, this.provide);
  }
}

/** What `registerProvider` takes. `factory` is what diagnostics show, and its declarations fill in `options`. */
export interface ProviderOptions {
  readonly kind: 'adapter' | 'utility';
  readonly factory: Class;
  readonly options: AdapterOptions;
  readonly provide: Provide;
}

/** Registers a provider, which only covers what has its key: `withdrawProvider` brings that back. */
export function registerProvider(
  target: Components,
  { kind, factory, options, provide }: ProviderOptions,
): PublicRegistration {
  const key = keyOf(kind, factory, options);
  return target[edit]((registry) => {
    const added = new Provider(registry, key, factory, provide);
    refuseCycleOfNames(added);
    const removed = registry[tables].add(added);
    cover(added, removed);
    report({ added, removed });
    return asPublic(added);
  });
}

export function withdrawProvider(provider: PublicRegistration): void {
  report(withdraw(provider as PublicRegistration & Registration));
}

/** Makes every later change through the registry's own methods throw what `refusal` gives. */
export function sealRegistry(registry: Components, refusal: () => Error): void {
  const refuse = (): never => {
    throw refusal();
  };
  Object.defineProperty(registry, edit, { value: refuse, configurable: true });
}
