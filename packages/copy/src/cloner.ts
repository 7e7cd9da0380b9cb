import { Components } from '@adaptree/component';
import { Ascent, engineOf, parentOf } from '@adaptree/component/internal';
import { copyDeclaration, isObject, specOf, unwrap, type Spec } from '@adaptree/interface/internal';
import { Boundary } from './boundary.js';
import { ADD_HOOK, copyError, type Step } from './errors.js';
import { HookRunner, type Host } from './hook-runner.js';
import type { CopyOf, RegisterCallback } from './hooks.js';
import { kindOf } from './kinds.js';
import { hasOwnHook, policyFor, type Policy } from './policy.js';
import { Filler, type Task } from './properties.js';
import { copyRegistryOf } from './sites.js';

const IN_HOOK = { label: 'its hook' };

/** The boundary of a running copy, by the `copyOf` that its hooks are given. */
export const boundaries = new WeakMap<CopyOf, Boundary>();

/** One run of `clone`. Each object first gets an empty copy, which is filled from a stack, so nothing recurses. */
export class Cloner implements Host {
  readonly copies = new Map<object, unknown>();
  current: Step | undefined = undefined;
  private readonly boundary: Boundary;
  private readonly tasks: Task[] = [];
  private readonly callbacks: ((translate: CopyOf) => void)[] = [];
  private readonly policies = new Map<Spec, Policy>();
  private readonly hooks = new HookRunner(this);

  readonly register: RegisterCallback = (callback) => void this.callbacks.push(callback);
  readonly copyPart: CopyOf = <T>(part: T) => this.copyOf(part, IN_HOOK) as T;

  constructor(
    readonly toplevel: unknown,
    /** An interface whose providers are shared outside the subtree, whether or not a hook says so. */
    private readonly alwaysBounded?: Spec,
  ) {
    this.boundary = new Boundary(toplevel);
    boundaries.set(this.copyPart, this.boundary);
  }

  /** With `detach`, the top copy loses its parent and name. */
  run(detach: boolean): unknown {
    const { toplevel, copies } = this;
    // The top's ancestors are outside whatever they are, locations or not.
    for (const up = new Ascent(toplevel); up.node !== null; up.step()) {
      if (up.node !== toplevel && isObject(up.node)) copies.set(up.node, up.node);
    }
    const filler = new Filler((value, key) => this.copyOf(value, key), detach && toplevel);
    const translate: CopyOf = (original) => {
      const copy = this.copyPart(original);
      for (let task; (task = this.tasks.pop());) filler.fill((this.current = task));
      return copy;
    };
    const top = translate(toplevel);
    for (const callback of this.callbacks) {
      callback(translate);
      // The callback may have used its hook's `copyOf`, which leaves the filling for later.
      translate(undefined);
    }
    if (detach && isObject(top) && !this.hasPlaceOfItsOwn(top)) {
      for (const key of ['__parent__', '__name__']) if (Reflect.get(top, key) != null) Reflect.set(top, key, null);
    }
    return top;
  }

  /** A hook may answer with an object that already lives in a tree, which must not be cut loose. */
  private hasPlaceOfItsOwn(top: object): boolean {
    if (this.copies.get(top) === top || top === this.toplevel) return true;
    const differs = (key: string): boolean => Reflect.get(top, key) !== Reflect.get(this.toplevel as object, key);
    return parentOf(top) !== null && (differs('__parent__') || differs('__name__'));
  }

  private copyOf(value: unknown, key: Step['key']): unknown {
    // Functions are shared, but not a proxy around one.
    if (!isObject(value) || (typeof value === 'function' && unwrap(value) === value)) return value;
    const known = this.copies.get(value);
    if (known !== undefined) return known;

    const policy = this.policyOf(value);
    if (policy.bounded && !this.boundary.contains(value)) return value;
    if (policy.isSite) copyRegistryOf(value, this, this.boundary);
    const task: Task = { original: value, from: this.current, key, copy: undefined, kind: 'object' };
    if (!policy.hooked && !hasOwnHook(value)) return this.copyAsUsual(task, policy);
    // A hook's replacement may be `undefined`.
    return this.copies.has(value) ? undefined : this.hooks.replacementFor(task, policy);
  }

  private policyOf(object: object): Policy {
    const spec = specOf(object);
    let policy = this.policies.get(spec);
    if (!policy) this.policies.set(spec, (policy = policyFor(spec, this.alwaysBounded)));
    return policy;
  }

  copyAsUsual(task: Task, policy: Policy): unknown {
    const { original } = task;
    const prototype: object | null = Object.getPrototypeOf(original);
    const kind = kindOf(prototype);
    if (kind.name === 'shared') return original;
    if (kind.name === 'refused') {
      if (!(original instanceof Components)) throw copyError(task, kind.reason + ADD_HOOK);
      // A registry is copied with its site, and is otherwise shared.
      this.copyOf(engineOf(original).site, task.key);
      return this.copies.get(original) ?? original;
    }
    if (!policy.bounded && parentOf(original) !== null) this.checkUnboundedParent(task);

    let copy: object;
    if (kind.create || Array.isArray(original)) {
      try {
        copy = kind.create ? kind.create(original as never, this.copyPart) : [];
      } catch (cause) {
        // Such as a detached buffer, or a foreign `Proxy` around a `Date`.
        if (!isObject(cause) || (cause as Error).name !== 'TypeError') throw cause;
        throw copyError(task, `its state cannot be read (${(cause as Error).message}).${ADD_HOOK}`);
      }
      if (Object.getPrototypeOf(copy) !== prototype) Object.setPrototypeOf(copy, prototype);
    } else copy = Object.create(prototype);
    copyDeclaration(original, copy);
    this.copies.set(original, copy);
    task.copy = copy;
    task.kind = kind.name;
    this.tasks.push(task);
    return copy;
  }

  private checkUnboundedParent(step: Step): void {
    if (step.original !== this.toplevel && this.boundary.contains(step.original)) return;
    const advice = 'Call registerLocationAdapters() at start-up, and declare that it provides ILocation.';
    throw copyError(step, `it has a parent and no hook, so its whole tree would come along.\n${advice}`);
  }
}
