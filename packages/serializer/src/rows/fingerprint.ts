import { getOrCreate } from '@adaptree/interface/internal';
import type { Link } from '@adaptree/tree';
import { loadedTargetOf } from '@adaptree/tree/internal';
import { SerializationError } from '../errors.js';
import type { Json, JsonObject, Pairs } from '../format.js';
import { nodeTypes } from '../registry.js';
import { writeAnnotations } from '../writing/annotation-writer.js';
import { GraphWriter, type Member } from '../writing/graph-writer.js';
import { Run, type RowWriting } from '../writing/run.js';
import { unknownClass } from '../writing/value-writer.js';

const numbers = new WeakMap<object, number>();
let count = 0;

function numberOf(object: object): number {
  return getOrCreate(numbers, object, () => count++);
}

/** Writes a value with all that it owns. A node with a place elsewhere counts by identity. */
class FingerprintWriter extends GraphWriter {
  write(value: unknown, asNew: boolean): string {
    const container: Json[] = [];
    const from = this.run.pathTo(container);
    if (asNew && !nodeTypes.byPrototype.has(Object.getPrototypeOf(value))) throw unknownClass(value as object, from);
    if (asNew) this.admit(value as object, from);
    else this.values.add(value, { container, key: 0, from, step: 0 });
    const graph = this.complete();
    if (asNew) Object.assign(this.records[0]!, { name: undefined, uuid: undefined });
    return JSON.stringify([container, graph]);
  }

  excludes(): boolean {
    return false;
  }

  borrow(): undefined {
    return undefined;
  }

  protected writeOutsider(node: object): Json {
    return { outer: numberOf(node) };
  }

  protected writeLink(link: Link): Json {
    return { link: loadedTargetOf(link) === null ? null : numberOf(link) };
  }

  protected writeAnnotations(member: Member, values: Pairs): JsonObject {
    return writeAnnotations(this, member, values);
  }
}

/**
 * A text that differs whenever a value has changed, or `undefined` if it cannot be saved. With `asNew` the value is a
 * node, and what sets it apart from any new one of its kind is left out: its place and its uuid.
 */
export function fingerprintOf(value: unknown, row: RowWriting, { asNew = false } = {}): string | undefined {
  try {
    return new FingerprintWriter(new Run([], row)).write(value, asNew);
  } catch (error) {
    if (error instanceof SerializationError) return undefined;
    throw error;
  }
}
