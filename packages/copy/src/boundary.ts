import { Ascent, parentOf } from '@adaptree/component/internal';

/** Tells which objects are at or below the top of a copy. It remembers ancestors, so a deep chain stays linear. */
export class Boundary {
  private readonly verdicts = new Map<unknown, boolean>();
  /** Siblings tend to come in a row. */
  private lastParentInside: unknown;

  constructor(toplevel: unknown) {
    this.include((this.lastParentInside = toplevel));
  }

  /** Counts an object, and so all below it, as inside. */
  include(node: unknown): void {
    this.verdicts.set(node, true);
  }

  contains(node: unknown): boolean {
    const parent = parentOf(node);
    if (parent !== this.lastParentInside && !(this.verdicts.get(parent) ?? this.judge(parent))) {
      return this.verdicts.get(node) === true;
    }
    this.lastParentInside = parent;
    return true;
  }

  private judge(start: unknown): boolean {
    const unjudged: unknown[] = [];
    let verdict: boolean | undefined;
    for (const up = new Ascent(start); up.node !== null; up.step()) {
      if ((verdict = this.verdicts.get(up.node)) !== undefined) break;
      unjudged.push(up.node);
    }
    for (const node of unjudged) this.verdicts.set(node, verdict ?? false);
    return verdict ?? false;
  }
}
