import { Components, ISite } from '@adaptree/component';
import * as component from '@adaptree/component/internal';
import { adapterHooks, conform } from '@adaptree/interface';
import * as interfaces from '@adaptree/interface/internal';
import { Boundary } from './boundary.js';
import { ADD_HOOK, copyError, type Step } from './errors.js';
import { HookRunner, type HookSource, type Host } from './hook-runner.js';
import { boundaryHook, copyHook, ICopyHook, type CopyHook, type CopyOf, type RegisterCallback } from './hooks.js';
import { kindOf, type Kind } from './kinds.js';
import { copyRegistryOf } from './sites.js';

/** What follows for a copy from the interfaces that an object provides. */
interface Policy {
  /** Whether it is shared when it lies outside the subtree. */
  readonly bounded: boolean;
  readonly isSite: boolean;
  readonly hooks: readonly HookSource[];
}

/** A copy that exists, but has yet to be filled. */
interface Task extends Step {
  readonly copy: object;
  readonly kind: Kind['name'];
}

type SelfHooked = { [copyHook]?: CopyHook['copy']; [conform]?(iface: unknown): CopyHook | undefined };

const ownHooks: readonly HookSource[] = [
  (object: SelfHooked) => object[copyHook] && { copy: object[copyHook].bind(object) },
  (object: SelfHooked) => object[conform]?.(ICopyHook),
];

const IN_HOOK = { label: 'its hook' };
const MAP_KEY = { label: 'a key' };
const SET_MEMBER = { label: 'a member' };
/** Listing a typed array's keys lists every index, so only short ones are searched for further properties. */
const MOST_INDEXES_LISTED = 65_536;

/** One run of `clone`. Each object first gets an empty copy, which is filled from a queue, so nothing recurses. */
export class Cloner implements Host {
  readonly copies = new Map<object, unknown>();
  readonly boundary: Boundary;
  current: Step | undefined = undefined;
  private readonly tasks: Task[] = [];
  private readonly callbacks: ((translate: CopyOf) => void)[] = [];
  private readonly policies = new Map<interfaces.Spec, Policy>();
  private readonly hooks = new HookRunner(this);

  readonly register: RegisterCallback = (callback) => void this.callbacks.push(callback);
  readonly copyPart: CopyOf = <T>(part: T) => this.copyOf(part, IN_HOOK) as T;

  constructor(
    readonly toplevel: unknown,
    /** Whether the top copy loses its parent and name. */
    private readonly detached: boolean,
    /** An interface whose providers are shared outside the subtree, whether or not a hook says so. */
    private readonly boundedSpec?: interfaces.Spec,
  ) {
    this.boundary = new Boundary(toplevel);
    boundaries.set(this.copyPart, this.boundary);
  }

  run(): unknown {
    // The top's ancestors are outside whatever they are, locations or not.
    for (const up = new component.Ascent(this.toplevel); up.node !== null; up.step()) {
      if (up.node !== this.toplevel) this.copies.set(up.node as object, up.node);
    }
    const translate: CopyOf = (original) => {
      const copy = this.copyPart(original);
      for (let task; (task = this.tasks.pop());) this.fill(task);
      return copy;
    };
    const top = translate(this.toplevel);
    for (const callback of this.callbacks) {
      callback(translate);
      translate(undefined);
    }
    if (this.detached && interfaces.isObject(top) && top !== this.toplevel) {
      for (const key of ['__parent__', '__name__']) if (Reflect.get(top, key) != null) Reflect.set(top, key, null);
    }
    return top;
  }

  private copyOf(value: unknown, key: Step['key']): unknown {
    if (
      typeof value === 'object' ? value === null : typeof value !== 'function' || interfaces.unwrap(value) === value
    ) {
      return value;
    }
    const original = value as object;
    const known = this.copies.get(original);
    return known !== undefined ? known : this.firstVisit(original, key);
  }

  private firstVisit(original: SelfHooked, key: Step['key']): unknown {
    const spec = interfaces.specOf(original);
    const policy = this.policies.get(spec) ?? this.policyFor(spec);
    if (policy.bounded && !this.boundary.contains(original)) return original;
    if (policy.isSite) copyRegistryOf(original, this, this.boundary);

    const step = { original, from: this.current, key };
    if (policy.hooks.length === 0 && original[copyHook] === undefined && original[conform] === undefined) {
      return this.copyAsUsual(step, policy);
    }
    // A hook's replacement may be `undefined`.
    return this.copies.has(original) ? undefined : this.hooks.replacementFor(step, [...ownHooks, ...policy.hooks]);
  }

  private policyFor(spec: interfaces.Spec): Policy {
    let bounded = !!this.boundedSpec && spec.implies(this.boundedSpec);
    const hooks: HookSource[] = spec.implies(interfaces.interfaceSpec(ICopyHook)) ? [(own) => own as CopyHook] : [];
    for (const entry of component.currentRegistry().findAll('adapter', ICopyHook, [spec]).toReversed()) {
      if (entry.name !== '') continue;
      const factory = entry.factory as { [boundaryHook]?: unknown; prototype: CopyHook };
      const plainBoundary = factory[boundaryHook];
      if (plainBoundary) bounded = true;
      if (!plainBoundary || plainBoundary !== factory.prototype.copy) hooks.push(entry.invoke as HookSource);
    }
    for (const hook of adapterHooks as interfaces.RegistryHook[]) {
      if (!hook.explain) hooks.push((object) => hook(ICopyHook, object) as CopyHook);
    }
    const policy = { bounded, isSite: spec.implies(interfaces.interfaceSpec(ISite)), hooks };
    this.policies.set(spec, policy);
    return policy;
  }

  copyAsUsual(step: Step, policy = this.policies.get(interfaces.specOf(step.original))): unknown {
    const { original } = step;
    const prototype: object | null = Object.getPrototypeOf(original);
    const kind = kindOf(prototype);
    if (kind.name === 'shared') return original;
    if (kind.name === 'refused') {
      if (!(original instanceof Components)) throw copyError(step, kind.reason + ADD_HOOK);
      // A registry is copied with its site, and is otherwise shared.
      this.copyOf(component.engineOf(original).site, step.key);
      return this.copies.get(original) ?? original;
    }
    if (!policy?.bounded && component.parentOf(original) !== null) this.checkUnboundedParent(step);

    let copy: object;
    if (kind.create || Array.isArray(original)) {
      copy = kind.create ? kind.create(original as never, this.copyPart) : [];
      if (Object.getPrototypeOf(copy) !== prototype) Object.setPrototypeOf(copy, prototype);
    } else copy = Object.create(prototype);
    interfaces.copyDeclaration(original, copy);
    this.copies.set(original, copy);
    this.tasks.push({ original, from: step.from, key: step.key, copy, kind: kind.name });
    return copy;
  }

  private checkUnboundedParent(step: Step): void {
    if (step.original !== this.toplevel && this.boundary.contains(step.original)) return;
    const advice = 'Call registerLocationAdapters() at start-up, and declare that it provides ILocation.';
    throw copyError(step, `it has a parent and no hook, so its whole tree would come along.\n${advice}`);
  }

  private fill(task: Task): void {
    const { original, copy, kind } = task;
    this.current = task;
    let names =
      kind === 'typed array' ? namesBeyondIndexes(original as Uint8Array) : Object.getOwnPropertyNames(original);
    if (kind === 'map') {
      Map.prototype.forEach.call(original, (value, key) => {
        const label = typeof key === 'string' ? key : MAP_VALUE;
        Map.prototype.set.call(copy, this.copyOf(key, MAP_KEY), this.copyOf(value, label));
      });
    } else if (kind === 'set') {
      Set.prototype.forEach.call(original, (member) => Set.prototype.add.call(copy, this.copyOf(member, SET_MEMBER)));
    } else if (kind === 'error') {
      // In newer engines `stack` is an accessor of internal state, which the copy has too, but for its own making.
      if (names.includes('stack')) (copy as Error).stack = (original as Error).stack;
      else delete (copy as Error).stack;
      if (Object.getOwnPropertyDescriptor(original, 'stack')?.get) names = names.filter((name) => name !== 'stack');
    }
    for (const name of names) this.copyProperty(original, copy, name);
    for (const symbol of Object.getOwnPropertySymbols(original)) this.copyProperty(original, copy, symbol);
    if (!Object.isExtensible(original)) Object.preventExtensions(copy);
  }

  private copyProperty(original: object, copy: object, key: string | symbol): void {
    const property = Object.getOwnPropertyDescriptor(original, key)!;
    let { value } = property;
    if (value !== undefined) {
      // Cleared here rather than afterwards, when the copy may be frozen.
      const cleared = original === this.toplevel && this.detached && (key === '__parent__' || key === '__name__');
      property.value = value = cleared ? null : this.copyOf(value, key);
    }
    // Assigning is much faster than defining, and the same thing unless the prototype has that key.
    if (property.writable && property.enumerable && property.configurable && !(key in copy)) {
      (copy as Record<string | symbol, unknown>)[key] = value;
    } else Object.defineProperty(copy, key, property);
  }
}

const MAP_VALUE = { label: 'a value' };

function namesBeyondIndexes(array: Uint8Array): string[] {
  return array.length > MOST_INDEXES_LISTED ? [] : Object.getOwnPropertyNames(array).slice(array.length);
}

/** The boundary of a running copy, by the `copyOf` that its hooks are given. */
export const boundaries = new WeakMap<CopyOf, Boundary>();
