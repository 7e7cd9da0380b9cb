import { getOrCreate } from '@adaptree/interface/internal';
import { hasMethod } from '../values/shapes.js';

/** The entries of a `FormData` or of `URLSearchParams`. */
export type Form = Iterable<[name: string, value: unknown]>;

/** It goes by the methods, as some runtimes give these classes no tag, and libraries have classes of their own. */
export function isForm(input: unknown): input is Form {
  return hasMethod(input, 'getAll') && hasMethod(input, 'append') && hasMethod(input, Symbol.iterator);
}

const STEP = /\[([^[\]]*)]|([^.[]+)/g;

/** An input's name, read step by step: `a.b`, `a[b]` and `a[0].b` have two or three, and `a[]` has one. */
class Name {
  private position = 0;

  constructor(private readonly text: string) {}

  nextStep(): string | undefined {
    while (this.position < this.text.length) {
      STEP.lastIndex = this.position;
      const match = STEP.exec(this.text);
      this.position = match ? STEP.lastIndex : this.text.length;
      const step = match?.[1] ?? match?.[2];
      if (step) return step;
    }
    return undefined;
  }
}

class Input extends Name {
  readonly isFilled: boolean;

  constructor(
    name: string,
    readonly value: unknown,
  ) {
    super(name);
    this.isFilled = !isEmpty(value);
  }
}

const NO_VALUES: readonly unknown[] = [];
const NO_CHILDREN: ReadonlyMap<string, FormNode> = /* @__PURE__ */ new Map();

/** What a form has under one name. It is split further only when asked, so that unknown names cost nothing more. */
export class FormNode {
  /** How many inputs under this name were filled in. */
  filledCount = 0;
  /** Whether one under this name holds white space only, and may yet turn out to be a choice. */
  hasSpaces = false;
  private unsplit: Input[] | undefined;
  private own: unknown[] | undefined;
  private below: Map<string, FormNode> | undefined;

  static of(form: Form): FormNode {
    const root = new FormNode();
    for (const [name, value] of form) root.add(new Input(name, value));
    return root;
  }

  /** The values that have just this name, in order. */
  get values(): readonly unknown[] {
    this.split();
    return this.own ?? NO_VALUES;
  }

  get children(): ReadonlyMap<string, FormNode> {
    this.split();
    return this.below ?? NO_CHILDREN;
  }

  /** The node for a field's name, which may have steps of its own. */
  find(fieldName: string): FormNode | undefined {
    if (!/[.[]/.test(fieldName)) return this.children.get(fieldName);
    const name = new Name(fieldName);
    let node = this.children.get(name.nextStep() ?? '');
    for (let step = name.nextStep(); step !== undefined; step = name.nextStep()) node = node?.children.get(step);
    return node;
  }

  /** Lets go of all below, so that a long list is not held twice. */
  release(): void {
    this.own = undefined;
    this.below = undefined;
  }

  private add(input: Input): void {
    if (this.unsplit) this.unsplit.push(input);
    else this.unsplit = [input];
    if (input.isFilled) this.filledCount++;
    else if (typeof input.value === 'string' && input.value !== '') this.hasSpaces = true;
  }

  private split(): void {
    if (!this.unsplit) return;
    for (const input of this.unsplit) {
      const step = input.nextStep();
      if (step !== undefined) getOrCreate((this.below ??= new Map()), step, () => new FormNode()).add(input);
      else if (this.own) this.own.push(input.value);
      else this.own = [input.value];
    }
    this.unsplit = undefined;
  }
}

/** Whether an input was left empty. For a file input, a browser then sends a file without a name or content. */
export function isEmpty(value: unknown): boolean {
  if (typeof value === 'string') return value.trim() === '';
  const { name, size } = value as { name?: string; size?: number };
  return !name && size === 0;
}
