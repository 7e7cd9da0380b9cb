import { conform } from '@adaptree/interface';
import { getOrCreate, isObject } from '@adaptree/interface/internal';
import { copyError, type Step } from '../errors.js';
import { copyHook, ICopyHook, ResumeCopy, type CopyHook, type CopyOf, type RegisterCallback } from '../hooks/hooks.js';
import type { SelfHooked } from '../hooks/policy.js';
import type { Task } from './task.js';

/** What the hooks need from the copy that they are part of. */
export interface Host {
  readonly copies: Map<object, unknown>;
  readonly callbacks: Parameters<RegisterCallback>[0][];
  readonly copyPart: CopyOf;
  current: Step | undefined;
  toplevelFor(task: Task): unknown;
  copyAsUsual(task: Task): unknown;
}

/** One go at an object's hooks. What it registers counts only if it comes to an end. */
interface Attempt {
  readonly task: Task;
  readonly outer: Attempt | undefined;
  readonly depth: number;
  finished: boolean;
}

const MAX_NESTING = 200;

/**
 * Asks hooks for replacements. `copyOf` on a hooked part has to run that part's hook at once, which brings two dangers.
 * A long chain would overflow the stack: so the nested hooks are interrupted, the deepest goes first, and they run again.
 * A cycle asks for a replacement that is not made yet: so it gets a placeholder, which is exchanged afterwards.
 */
export class HookRunner {
  private attempt: Attempt | undefined = undefined;
  /** The objects whose hooks wait for a deeper one to go first. */
  private readonly interrupted = new Set<object>();
  private tooDeep: Task | undefined = undefined;
  private readonly placeholders = new Map<object, { value: object; referrers: Set<Step> }>();

  private readonly register: RegisterCallback = (callback) => {
    const { attempt } = this;
    this.host.callbacks.push((translate) => {
      if (!attempt || attempt.finished) callback(translate);
    });
  };

  constructor(private readonly host: Host) {}

  replacementFor(task: Task): unknown {
    if (this.isBeingAsked(task.original)) return this.placeholderFor(task.original);
    if (!this.attempt) return this.askFromTop(task);
    if (this.attempt.depth < MAX_NESTING) return this.ask(task);
    this.tooDeep = task;
    throw task;
  }

  private isBeingAsked(original: object): boolean {
    for (let each = this.attempt; each; each = each.outer) if (each.task.original === original) return true;
    return this.interrupted.size > 0 && this.interrupted.has(original);
  }

  private askFromTop(first: Task): unknown {
    const waiting: Task[] = [];
    let task = first;
    for (;;) {
      try {
        const replacement = this.ask(task);
        const resumed = waiting.pop();
        if (!resumed) return replacement;
        this.interrupted.delete(resumed.original);
        task = resumed;
      } catch (error) {
        if (!this.tooDeep) throw error;
        this.interrupted.add(task.original);
        waiting.push(task);
        task = this.tooDeep;
        this.tooDeep = undefined;
      }
    }
  }

  private ask(task: Task): unknown {
    const { host, attempt: outer } = this;
    const outerStep = host.current;
    const attempt = { task, outer, depth: (outer?.depth ?? 0) + 1, finished: false };
    let replacement: unknown;
    this.attempt = attempt;
    host.current = task;
    try {
      replacement = this.firstAnswer(task);
    } finally {
      this.attempt = outer;
      host.current = outerStep;
    }
    attempt.finished = true;
    if (replacement === ResumeCopy) replacement = host.copyAsUsual(task);
    host.copies.set(task.original, replacement);
    if (this.placeholders.size > 0) this.exchangePlaceholder(task.original, replacement);
    return replacement;
  }

  /** Asks the object's own method, then its `[conform]`, then the adapters, for as long as each passes. */
  private firstAnswer(task: Task): unknown {
    const { register } = this;
    const { copyPart } = this.host;
    const original: SelfHooked = task.original;
    const toplevel = this.host.toplevelFor(task);
    let answer = original[copyHook] ? original[copyHook](toplevel, register, copyPart) : ResumeCopy;
    this.passOnInterruption();
    if (answer !== ResumeCopy) return answer;

    task.isDeclined = task.plan.policy.hasRegisteredHook || original[copyHook] !== undefined;
    for (const source of [askConform, ...task.plan.policy.hooks]) {
      const hook = source(original);
      if (hook) answer = hook.copy(toplevel, register, copyPart);
      this.passOnInterruption();
      if (answer !== ResumeCopy) break;
      if (hook) task.isDeclined = true;
    }
    return answer;
  }

  /** The hook may have caught it. */
  private passOnInterruption(): void {
    if (this.tooDeep) throw this.tooDeep;
  }

  private placeholderFor(original: object): object {
    const placeholder = getOrCreate(this.placeholders, original, () => ({ value: {}, referrers: new Set<Step>() }));
    if (this.host.current) placeholder.referrers.add(this.host.current);
    return placeholder.value;
  }

  private exchangePlaceholder(original: object, replacement: unknown): void {
    const placeholder = this.placeholders.get(original);
    if (!placeholder) return;
    const { copies } = this.host;
    for (const referrer of placeholder.referrers) {
      if (!copies.has(referrer.original) || exchange(copies.get(referrer.original), placeholder.value, replacement, 2))
        continue;
      throw copyError(referrer, 'its hook is part of a cycle of hooks.\nSet that reference in a register() callback.');
    }
  }
}

function askConform(object: SelfHooked): CopyHook | undefined {
  return object[conform]?.(ICopyHook);
}

/** Puts `value` where an object, or one that it holds, has `placeholder` as a property. Tells whether there was one. */
function exchange(container: unknown, placecontainer: object, value: unknown, levels: number): boolean {
  if (levels === 0 || !isObject(container)) return false;
  let found = false;
  for (const key of Reflect.ownKeys(container)) {
    const held: unknown = Object.getOwnPropertyDescriptor(container, key)?.value;
    if (held === placecontainer) found = Reflect.defineProperty(container, key, { value }) || found;
    else found = exchange(held, placecontainer, value, levels - 1) || found;
  }
  return found;
}
