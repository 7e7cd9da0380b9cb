// The parts of a container, as inversify hands them to a plugin. The tests run on versions 7 and 8.
import type { Container, Request } from './container.js';

/** What a class or a resolved value wants injected in one place. */
export interface Injection {
  readonly value?: unknown;
  readonly name?: unknown;
  readonly optional?: boolean;
  readonly isFromTypescriptParamType?: boolean;
}

export interface Binding {
  readonly id: number;
  readonly type: string;
  readonly value?: unknown;
  readonly implementationType?: object;
  readonly metadata?: { readonly arguments: readonly Injection[] };
  /** The value of a singleton. */
  cache: unknown;
  isSatisfiedBy(request: Request): boolean;
}

/** What `get` was called with. */
export interface Question {
  readonly serviceIdentifier: unknown;
  readonly name?: unknown;
  readonly optional?: boolean;
}

export interface PlanSubscriber {
  clearCache(): void;
  invalidateServiceBinding(): void;
}

export interface Services {
  readonly activationService: {
    get(identifier: unknown): Iterable<unknown> | undefined;
    /** Version 8 has this. */
    readonly subscribeOnce?: unknown;
  };
  readonly bindingService: {
    /** Those of the nearest container that has any. */
    get(identifier: unknown): Iterable<Binding> | undefined;
    getChained(identifier: unknown): Iterable<Binding>;
    getNonParentBindings(identifier: unknown): Iterable<Binding> | undefined;
  };
  readonly planResultCacheService: {
    get(question: Question): unknown;
    /** Version 8 has this, for a question without options. */
    getByServiceIdentifier?(identifier: unknown): unknown;
    clearCache(): void;
    /** It holds the subscriber weakly. */
    subscribe(subscriber: PlanSubscriber): void;
  };
}

const IS_PLUGIN: unique symbol = Symbol.for('@inversifyjs/plugin/isPlugin');
const known = new WeakMap<Container, Services>();

/** A container's parts. Read them anew each time, as `restore()` replaces some. */
export function servicesOf(container: Container): Services {
  return known.get(container) ?? askForServices(container);
}

function askForServices(container: Container): Services {
  container.register(
    class {
      readonly [IS_PLUGIN] = true;

      constructor(_container: unknown, services: Services) {
        known.set(container, services);
      }

      load(): void {}
    },
  );
  return known.get(container)!;
}

/** Calls a function as each `get` begins, that of a binding's context too: inversify first looks for a cached plan. */
export function beforeEachQuestion(container: Container, listener: (question: Question) => void): void {
  const plans = servicesOf(container).planResultCacheService;
  const { get, getByServiceIdentifier } = plans;
  plans.get = (question) => {
    listener(question);
    return get.call(plans, question);
  };
  if (!getByServiceIdentifier) return;
  plans.getByServiceIdentifier = (serviceIdentifier) => {
    listener({ serviceIdentifier });
    return getByServiceIdentifier.call(plans, serviceIdentifier);
  };
}

/** inversify loads reflect-metadata. */
export function ownMetadata<T>(key: string, Class: object): T | undefined {
  return (Reflect as { getOwnMetadata?(key: string, target: object): T }).getOwnMetadata?.(key, Class);
}

interface ClassInjections {
  readonly constructorArguments: readonly (Injection | undefined)[];
  readonly properties: ReadonlyMap<unknown, Injection>;
}

/** What inversify's decorators have recorded for a class. It offers no function for this. */
export function injectionsOf(Class: object): ClassInjections {
  const recorded = ownMetadata<ClassInjections>('@inversifyjs/core/classMetadataReflectKey', Class);
  return recorded ?? { constructorArguments: [], properties: new Map() };
}
