import { Ascent, parentOf } from '@adaptree/component/internal';
import { realLocation } from '@adaptree/interface/internal';

/** Tells which objects are at or below the tops of a copy. It remembers ancestors, so a deep chain stays linear. */
export class Boundary {
  /** The top that each known object is at or below, or `null` if it is outside. */
  private readonly tops = new Map<unknown, unknown>();
  /** Siblings tend to come in a row. No parent is ever `undefined`. */
  private lastParentInside: unknown = undefined;

  constructor(tops: Iterable<object>) {
    for (const top of tops) this.include(top);
  }

  /** Counts an object, and so all below it, as inside. */
  include(node: object): void {
    this.tops.set(node, node);
  }

  contains(node: unknown): boolean {
    const parent = parentOf(node);
    if (parent === this.lastParentInside) return true;
    if (this.topOf(parent) === null) return (this.tops.get(node) ?? null) !== null;
    this.lastParentInside = parent;
    return true;
  }

  /** The top at or above an object, or `null`. */
  topOf(start: unknown): unknown {
    const known = this.tops.get(start);
    if (known !== undefined) return known;
    const unknown: unknown[] = [];
    let top: unknown = null;
    for (const up = new Ascent(start); up.node !== null; up.step()) {
      const found = this.tops.get(up.node) ?? this.tops.get(realLocation(up.node));
      if (found !== undefined) {
        top = found;
        break;
      }
      unknown.push(up.node);
    }
    for (const node of unknown) this.tops.set(node, top);
    return top;
  }
}

/** Every ancestor of any of these objects, each reached once. */
export function ancestorsOf(objects: Iterable<object>): Set<unknown> {
  const ancestors = new Set<unknown>();
  for (const object of objects) {
    // They are added only at the end, or a cycle would look like the path of an earlier object.
    const path: unknown[] = [];
    for (const up = new Ascent(parentOf(object)); up.node !== null && !ancestors.has(up.node); up.step()) {
      path.push(up.node);
    }
    for (const ancestor of path) ancestors.add(ancestor);
  }
  return ancestors;
}

/** Those of the objects that lie inside no other. */
export function outermostOf(objects: readonly object[]): Set<object> {
  if (objects.length === 1) return new Set(objects);
  const all = new Boundary(objects);
  return new Set(objects.filter((object) => all.topOf(parentOf(object)) === null));
}
