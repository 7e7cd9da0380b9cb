import type { Class, Interface } from '@adaptree/interface';
import type { Spec } from '@adaptree/interface/internal';
import { asConstructor, invoker, type Constructor, type Invoke } from './factories.js';
import type { Entry, Key } from './keys.js';
import type { Lineage } from './lineage.js';
import { discard, type announce, type isGlobal, type lineage, type tables } from './parts.js';
import type { Tables } from './tables.js';
import type { RegistrationKind, Requirement } from './types.js';

/** A `Components`, as far as its registrations and lookups need to know it. */
export interface Registry {
  readonly name: string;
  readonly [tables]: Tables<Registration>;
  readonly [lineage]: Lineage<Registry>;
  readonly [isGlobal]?: true;
  [announce](registration: Registration, what: 'added' | 'removed'): void;
  [discard](registration: Registration): void;
}

/** What a lookup finds: a registration, or one with wrappers around it. `asker` is the registry that was asked. */
export interface Source {
  readonly name: string;
  /** A utility that is ready. */
  readonly component: unknown;
  /** Its result for some objects, or for none if it is a utility. `null` and `undefined` decline. */
  produce(objects: readonly unknown[], asker: Registry): unknown;
  /** `produce` for one object, without the array. */
  adapt(object: unknown, asker: Registry): unknown;
  /** Whether one of these registries may have a part in its result. */
  mayComeFrom(registries: ReadonlySet<Registry>): boolean;
}

let registrationCount = 0;

/** A registration, with what only the registry needs of it. */
export abstract class Registration implements Entry, Source {
  readonly serial: number = ++registrationCount;
  readonly kind: RegistrationKind;
  readonly isWrapper: boolean;
  readonly required: readonly Requirement[];
  readonly specs: readonly Spec[];
  readonly provided: Interface;
  readonly name: string;
  readonly before: readonly string[];
  readonly after: readonly string[];
  component: unknown = undefined;
  plugin: string | undefined = undefined;
  /** Set for good, so that nothing that is undone later brings it back. */
  disposed = false;

  constructor(
    readonly registry: Registry,
    key: Key,
    readonly factory: unknown,
  ) {
    this.kind = key.kind;
    this.isWrapper = key.isWrapper;
    this.required = key.required;
    this.specs = key.specs;
    this.provided = key.provided;
    this.name = key.name;
    this.before = key.before;
    this.after = key.after;
  }

  /** Vue and its kin leave an object with a tag of its own unwrapped, so it keeps its identity. */
  get [Symbol.toStringTag](): string {
    return 'Registration';
  }

  abstract produce(objects: readonly unknown[], asker: Registry): unknown;

  /** The same for another registry, with nothing built yet. `translate` may exchange a utility that is a value. */
  abstract repeatIn(registry: Registry, translate: (utility: unknown) => unknown): Registration;

  adapt(object: unknown, asker: Registry): unknown {
    return this.produce([object], asker);
  }

  mayComeFrom(registries: ReadonlySet<Registry>): boolean {
    return registries.has(this.registry);
  }

  dispose(): void {
    this.disposed = true;
    this.registry[discard](this);
  }

  [Symbol.dispose](): void {
    this.dispose();
  }
}

/** The serial number of the latest registration. */
export function latestSerial(): number {
  return registrationCount;
}

/** A factory that runs on each use: an adapter, a subscription adapter, a handler or a wrapper. */
export class FactoryRegistration extends Registration {
  private readonly invoke: Invoke;
  /** Set for a class. Constructing it here saves `invoke`'s spread of the arguments, a third of `I(x)`. */
  private readonly Constructor: Constructor | undefined;

  constructor(registry: Registry, key: Key, factory: Class) {
    super(registry, key, factory);
    this.invoke = invoker(factory);
    this.Constructor = asConstructor(factory);
  }

  override adapt(object: unknown): unknown {
    const { Constructor, invoke } = this;
    return Constructor === undefined ? invoke(object) : new Constructor(object);
  }

  produce(objects: readonly unknown[]): unknown {
    const { Constructor, invoke } = this;
    if (objects.length !== 2) return invoke(...objects);
    return Constructor === undefined ? invoke(objects[0], objects[1]) : new Constructor(objects[0], objects[1]);
  }

  repeatIn(registry: Registry): Registration {
    return new FactoryRegistration(registry, this, this.factory as Class);
  }
}
