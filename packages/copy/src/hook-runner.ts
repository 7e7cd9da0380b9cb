import { getOrCreate, isObject } from '@adaptree/interface/internal';
import { copyError, type Step } from './errors.js';
import { ResumeCopy, type CopyOf, type RegisterCallback } from './hooks.js';
import type { Policy } from './policy.js';
import type { Task } from './properties.js';

/** What the hooks need from the copy that they are part of. */
export interface Host {
  readonly toplevel: unknown;
  readonly copies: Map<object, unknown>;
  readonly register: RegisterCallback;
  readonly copyPart: CopyOf;
  current: Step | undefined;
  copyAsUsual(task: Task, policy: Policy): unknown;
}

type Question = readonly [task: Task, policy: Policy];

const MAX_NESTING = 200;

/**
 * Asks hooks for replacements. `copyOf` on a hooked part has to run that part's hook at once, which brings two dangers.
 * A long chain would overflow the stack: so the nested hooks are interrupted, the deepest goes first, and they run again.
 * A cycle asks for a replacement that is not made yet: so it gets a placeholder, which is exchanged afterwards.
 */
export class HookRunner {
  private readonly asking = new Set<object>();
  private readonly placeholders = new Map<object, { value: object; holders: Set<Step> }>();
  private nesting = 0;
  private tooDeep: Question | undefined;

  constructor(private readonly host: Host) {}

  replacementFor(...question: Question): unknown {
    const { original } = question[0];
    if (this.asking.has(original)) {
      const placeholder = getOrCreate(this.placeholders, original, () => ({ value: {}, holders: new Set<Step>() }));
      placeholder.holders.add(this.host.current!);
      return placeholder.value;
    }
    if (this.nesting >= MAX_NESTING) throw (this.tooDeep = question);
    if (this.nesting > 0) return this.ask(...question);

    for (const pending = [question]; pending.length > 0;) {
      const [step, policy] = pending.at(-1)!;
      try {
        this.ask(step, policy);
        pending.pop();
      } catch (error) {
        if (!this.tooDeep) throw error;
        this.asking.add(step.original);
        pending.push(this.tooDeep);
        this.tooDeep = undefined;
      }
    }
    return this.host.copies.get(original);
  }

  private ask(step: Task, policy: Policy): unknown {
    const { host } = this;
    const { original } = step;
    const outer = host.current;
    let finished = false;
    const register: RegisterCallback = (callback) => host.register((translate) => finished && callback(translate));
    let replacement: unknown = ResumeCopy;

    this.asking.add(original);
    this.nesting++;
    host.current = step;
    try {
      for (let index = 0; replacement === ResumeCopy && index < policy.hooks.length; index++) {
        const hook = policy.hooks[index]!(original);
        if (hook) replacement = hook.copy(host.toplevel, register, host.copyPart);
        // The hook may have caught the interruption.
        if (this.tooDeep) throw this.tooDeep;
      }
    } finally {
      host.current = outer;
      this.nesting--;
      this.asking.delete(original);
    }
    finished = true;
    if (replacement === ResumeCopy) replacement = host.copyAsUsual(step, policy);
    host.copies.set(original, replacement);

    const placeholder = this.placeholders.get(original);
    for (const holder of placeholder?.holders ?? []) {
      const holderCopy = host.copies.get(holder.original);
      if (host.copies.has(holder.original) && !exchange(holderCopy, placeholder!.value, replacement, 2)) {
        throw copyError(holder, 'its hook is part of a cycle of hooks.\nSet that reference in a register() callback.');
      }
    }
    return replacement;
  }
}

/** Puts `value` where an object, or one that it holds, has `placeholder` as a property. Tells whether there was one. */
function exchange(holder: unknown, placeholder: object, value: unknown, levels: number): boolean {
  if (levels === 0 || !isObject(holder)) return false;
  const found = Reflect.ownKeys(holder).filter((key) => {
    const held: unknown = Object.getOwnPropertyDescriptor(holder, key)!.value;
    return held === placeholder
      ? Reflect.defineProperty(holder, key, { value })
      : exchange(held, placeholder, value, levels - 1);
  });
  return found.length > 0;
}
