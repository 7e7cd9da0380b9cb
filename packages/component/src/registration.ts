/// <reference lib="esnext.disposable" preserve="true" />
import type { Interface } from '@adaptree/interface';
import type { Spec } from '@adaptree/interface/internal';
import type { Components } from './components.js';
import type { Constructor, Invoke } from './factories.js';
import type { Registry } from './registry.js';
import type { RegistrationKind, Requirement } from './types.js';

/** One entry of a registry, as `register…` returns it. */
export interface Registration {
  /** Which of the four kinds it is. */
  readonly kind: RegistrationKind;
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

/** What decides where a registration is filed. */
export interface Key {
  readonly kind: RegistrationKind;
  readonly required: readonly Requirement[];
  readonly specs: readonly Spec[];
  readonly provided: Interface;
  readonly name: string;
}

/** Whether a key of this kind has a name and holds one entry. Subscribers and handlers share theirs. */
export function isExclusive(kind: RegistrationKind): boolean {
  return kind === 'adapter' || kind === 'utility';
}

/** Makes the result of an entry that is not a plain value. */
export type Maker = (entry: Entry) => Invoke;

let entryCount = 0;

export class Entry implements Registration, Key {
  readonly serial: number = ++entryCount;
  readonly kind: RegistrationKind;
  readonly required: readonly Requirement[];
  readonly specs: readonly Spec[];
  readonly provided: Interface;
  readonly name: string;
  readonly invoke: Invoke | undefined;
  private readonly constructs: Constructor | undefined;
  plugin: string | undefined = undefined;
  /** Set for good, so that no plugin's `dispose` brings it back. */
  disposed = false;

  constructor(
    readonly home: Registry,
    key: Key,
    readonly factory: unknown,
    public component: unknown,
    readonly maker?: Maker,
  ) {
    this.kind = key.kind;
    this.required = key.required;
    this.specs = key.specs;
    this.provided = key.provided;
    this.name = key.name;
    this.invoke = maker?.(this);
    this.constructs = this.invoke?.constructs;
  }

  /** `invoke` for one object. It saves a call on the hottest path. */
  adapt(object: unknown): unknown {
    return this.constructs !== undefined ? new this.constructs(object) : this.invoke!(object);
  }

  get registry(): Components {
    return this.home.facade;
  }

  dispose(): void {
    this.disposed = true;
    this.home.remove(this);
  }

  [Symbol.dispose](): void {
    this.dispose();
  }
}
