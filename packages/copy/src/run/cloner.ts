import type { Components } from '@adaptree/component';
import { parentOf, RegistryCopy, siteOf } from '@adaptree/component/internal';
import { copyDeclaration, isObject, realLocation, unwrap, type Spec } from '@adaptree/interface/internal';
import { copyError, hookAdvice, type Step } from '../errors.js';
import type { CopyOf } from '../hooks/hooks.js';
import { hasOwnHook } from '../hooks/policy.js';
import type { CopiedKind } from '../kinds/built-ins.js';
import { ancestorsOf, Boundary, outermostOf } from './boundary.js';
import { HookRunner, type Host } from './hook-runner.js';
import { Plans } from './plans.js';
import { Filler } from './properties.js';
import type { Task } from './task.js';

const IN_HOOK = { label: 'its hook' };

/** How one run copies. */
export interface CopyOptions {
  /** Whether the top copies lose their parents and names. */
  readonly detach: boolean;
  /** An interface whose providers are shared outside the subtree, whether or not a hook says so. */
  readonly alwaysBounded?: Spec;
  /** Whether the caller will put the copies in a tree, and then announce their sites. */
  readonly getsPlace?: boolean;
}

/** The `copyOf` and the `translate` that hooks are given carry their run under this key. */
export const runKey: unique symbol = Symbol('adaptree.copyRun');

/** One run of `clone`. Each object first gets an empty copy, which is filled from a stack, so nothing recurses. */
export class Cloner implements Host {
  readonly copies = new Map<object, unknown>();
  readonly callbacks: ((translate: CopyOf) => void)[] = [];
  /** These run after all others, and copy nothing more. */
  readonly lastCallbacks: (() => void)[] = [];
  readonly registries: RegistryCopy[] = [];
  readonly boundary: Boundary;
  readonly copyPart: CopyOf;
  current: Step | undefined = undefined;
  private readonly originals: readonly unknown[];
  /** The originals that lie inside no other. */
  private readonly tops: ReadonlySet<unknown>;
  private toplevel: unknown = undefined;
  private readonly tasks: Task[] = [];
  private readonly plans: Plans;
  private readonly hooks = new HookRunner(this);
  private readonly filler = new Filler((value, key) => this.copyOf(value, key));
  private readonly translate: CopyOf;

  constructor(
    originals: readonly unknown[],
    private readonly options: CopyOptions,
  ) {
    this.originals = Array.from(originals, realLocation);
    const tops = outermostOf(this.originals.filter(isObject));
    this.tops = tops;
    this.boundary = new Boundary(tops);
    this.plans = new Plans(options.alwaysBounded);
    // The ancestors are outside whatever they are, locations or not.
    for (const ancestor of ancestorsOf(tops)) if (isObject(ancestor)) this.copies.set(ancestor, ancestor);

    // Our own hooks name the part, for the path in an error.
    const copyPart = <T>(part: T, key?: unknown): T => this.copyOf(part, typeof key === 'string' ? key : IN_HOOK) as T;
    const translate = <T>(original: T): T => {
      const copy = copyPart(original);
      this.fillCopies();
      return copy;
    };
    this.copyPart = Object.assign(copyPart, { [runKey]: this });
    this.translate = Object.assign(translate, { [runKey]: this });
  }

  /** Gives the copy of each original. */
  run(): unknown[] {
    const copies = this.originals.map((original) => {
      this.toplevel = original;
      this.current = undefined;
      return this.translate(original);
    });
    this.runCallbacks();
    if (this.options.detach) this.originals.forEach((original, index) => this.detach(original, copies[index]));
    return copies;
  }

  private fillCopies(): void {
    for (let task = this.tasks.pop(); task; task = this.tasks.pop()) {
      this.current = task;
      this.filler.fill(task, task.copy!, this.options.detach && this.tops.has(task.original));
    }
  }

  /** A callback may copy more, and so bring further callbacks and sites. A site waits to see all that was copied. */
  private runCallbacks(): void {
    const finished = {
      translate: this.translate,
      translateIfInside: (value: unknown) => this.translateIfInside(value),
    };
    let nextCallback = 0;
    let nextRegistry = 0;
    while (nextCallback < this.callbacks.length || nextRegistry < this.registries.length) {
      if (nextCallback < this.callbacks.length) this.callbacks[nextCallback++]!(this.translate);
      else this.registries[nextRegistry++]!.finish(finished, this.options.getsPlace ?? false);
      // The callback may have used its hook's `copyOf`, which leaves the filling for later.
      this.fillCopies();
    }
    for (const callback of this.lastCallbacks) callback();
  }

  private translateIfInside(value: unknown): unknown {
    if (!isObject(value)) return value;
    return this.copies.get(value) ?? (this.boundary.contains(value) ? this.translate(value) : value);
  }

  /** For a top whose place the filler has not cleared: one with accessors, or the replacement from a hook. */
  private detach(original: unknown, copy: unknown): void {
    if (!isObject(original) || !isObject(copy) || !this.tops.has(original)) return;
    const differs = (key: string): boolean => Reflect.get(copy, key) !== Reflect.get(original, key);
    // A hook may answer with an object that already lives in a tree, which must not be cut loose.
    const isShared = copy === original || this.copies.get(copy) === copy;
    const livesElsewhere = parentOf(copy) !== null && (differs('__parent__') || differs('__name__'));
    if (isShared || livesElsewhere) return;
    for (const key of ['__parent__', '__name__']) if (Reflect.get(copy, key) != null) Reflect.set(copy, key, null);
  }

  private copyOf(value: unknown, key: Step['key']): unknown {
    // Functions are shared, but not a proxy around one.
    if (!isObject(value) || (typeof value === 'function' && unwrap(value) === value)) return value;
    const known = this.copies.get(value);
    if (known !== undefined) return known;

    const plan = this.plans.for(value);
    if (plan.mayHaveSelfReference && realLocation(value) !== value) return this.copyOf(realLocation(value), key);
    const { policy } = plan;
    if (policy.bounded && !this.boundary.contains(value)) return value;
    for (const settle of plan.settles) settle(value);
    if (policy.isSite) this.beginRegistryOf(value);

    const task: Task = { original: value, from: this.current, key, plan, copy: undefined, isDeclined: false };
    if (policy.hooks.length === 0 && !hasOwnHook(value)) return this.copyAsUsual(task);
    // A hook's replacement may be `undefined`.
    return this.copies.has(value) ? undefined : this.hooks.replacementFor(task);
  }

  private beginRegistryOf(site: object): void {
    const registry = RegistryCopy.of(site);
    if (!registry || this.copyMadeOf(registry.original) !== registry.original) return;
    this.copies.set(registry.original, registry.target);
    this.registries.push(registry);
  }

  /** The copy that this run has made of an object so far, else the object. It never causes one. */
  copyMadeOf(original: object): unknown {
    return this.copies.get(realLocation(original)) ?? original;
  }

  toplevelFor({ original, plan }: Task): unknown {
    const top = this.originals.length > 1 && plan.policy.bounded ? this.boundary.topOf(original) : null;
    return top ?? this.toplevel;
  }

  copyAsUsual(task: Task): unknown {
    const { original, plan } = task;
    const { kind } = plan;
    if (plan.isRegistry) return this.registryOrItsCopy(original as Components, task);
    if (kind.name === 'shared') return original;
    if (kind.name === 'refused') throw copyError(task, kind.reason + hookAdvice(task.isDeclined));
    if (!plan.policy.bounded && parentOf(original) !== null) this.checkUnboundedParent(task);

    const isOrdinary = kind.create === undefined && !Array.isArray(original);
    const copy: object = isOrdinary ? Object.create(plan.prototype) : this.createBuiltIn(task, kind);
    if (plan.isDeclared) copyDeclaration(original, copy);
    this.copies.set(original, copy);
    task.copy = copy;
    this.tasks.push(task);
    return copy;
  }

  /** A registry is copied with its site, and is otherwise shared. */
  private registryOrItsCopy(registry: Components, { key }: Task): unknown {
    this.copyOf(siteOf(registry), key);
    return this.copyMadeOf(registry);
  }

  private createBuiltIn(task: Task, kind: CopiedKind): object {
    let copy: object;
    try {
      copy = kind.create ? kind.create(task.original as never, this.copyPart) : [];
    } catch (cause) {
      // Such as a detached buffer, or a foreign `Proxy` around a `Date`.
      if (!isObject(cause) || (cause as Error).name !== 'TypeError') throw cause;
      throw copyError(task, `its state cannot be read (${(cause as Error).message}).${hookAdvice(task.isDeclined)}`);
    }
    if (Object.getPrototypeOf(copy) !== task.plan.prototype) Object.setPrototypeOf(copy, task.plan.prototype);
    return copy;
  }

  private checkUnboundedParent(task: Task): void {
    if (!this.tops.has(task.original) && this.boundary.contains(task.original)) return;
    const cause = task.isDeclined ? 'its hook declined' : 'no hook';
    const advice = task.isDeclined
      ? 'A hook for ILocation takes the place of LocationCopyHook: extend that class, or register yours for a narrower interface.'
      : 'Call registerLocationAdapters() at start-up, and declare that it provides ILocation.';
    throw copyError(task, `it has a parent and ${cause}, so its whole tree would come along.\n${advice}`);
  }
}
