import { getOrCreate } from '@adaptree/interface/internal';
import { tagOf } from '../values/shapes.js';

/** The entries of a `FormData` or of `URLSearchParams`. */
export type Form = Iterable<[name: string, value: unknown]>;

export function isForm(input: unknown): input is Form {
  return ['FormData', 'URLSearchParams'].includes(tagOf(input));
}

/** The steps of an input's name: `a.b`, `a[b]` and `a[0].b` have two or three, and `a[]` has one. */
export function* stepsOf(name: string): Generator<string> {
  for (const [, bracketed, plain] of name.matchAll(/\[([^[\]]*)]|([^.[]+)/g)) {
    if (bracketed || plain) yield bracketed ?? plain!;
  }
}

/** What a form has under one name. It is split further only when asked, so that unknown names cost nothing more. */
export class FormNode {
  private readonly own: unknown[] = [];
  private pending: [steps: Iterator<string>, value: unknown][] = [];
  private readonly below = new Map<string, FormNode>();
  /** Whether anything under this name was filled in. */
  isFilled = false;

  static of(form: Form): FormNode {
    const root = new FormNode();
    for (const [name, value] of form) root.add(stepsOf(name), value);
    return root;
  }

  /** The values that have just this name, in order. */
  get values(): readonly unknown[] {
    this.split();
    return this.own;
  }

  get children(): ReadonlyMap<string, FormNode> {
    this.split();
    return this.below;
  }

  private add(steps: Iterator<string>, value: unknown): void {
    this.pending.push([steps, value]);
    this.isFilled ||= !isEmpty(value);
  }

  private split(): void {
    for (const [steps, value] of this.pending) {
      const step = steps.next();
      if (step.done) this.own.push(value);
      else getOrCreate(this.below, step.value, () => new FormNode()).add(steps, value);
    }
    this.pending = [];
  }
}

/** Whether an input was left empty. For a file input, a browser then sends a file without a name or content. */
export function isEmpty(value: unknown): boolean {
  if (typeof value === 'string') return value.trim() === '';
  const { name, size } = value as { name?: string; size?: number };
  return !name && size === 0;
}
