import { getOrCreate } from '@adaptree/interface/internal';
import type { Link } from '../../links/link.js';
import { loadedTargetOf } from '../../links/stored-link.js';
import { SerializationError } from '../errors.js';
import type { Json, JsonObject } from '../format.js';
import { nodeTypes } from '../registry.js';
import { writeAnnotations } from './annotation-writer.js';
import { GraphWriter, type Member } from './graph-writer.js';
import { Run } from './run.js';
import { unknownClass } from './value-writer.js';

const numbers = new WeakMap<object, number>();
let count = 0;

function numberOf(object: object): number {
  return getOrCreate(numbers, object, () => count++);
}

/** Writes a value with all that it owns. A node with a place elsewhere counts by identity. */
class FingerprintWriter extends GraphWriter {
  write(value: unknown, asNew: boolean): string {
    const holder: Json[] = [];
    const from = this.run.wayTo(holder);
    if (asNew && !nodeTypes.byPrototype.has(Object.getPrototypeOf(value))) throw unknownClass(value as object, from);
    if (asNew) this.admit(value as object, from);
    else this.values.add(value, { holder, key: 0, from, step: 0 });
    const graph = this.complete();
    if (asNew) Object.assign(this.records[0]!, { name: undefined, uuid: undefined });
    return JSON.stringify([holder, graph]);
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

  protected writeAnnotations(member: Member, values: ReadonlyMap<string, unknown>): JsonObject | undefined {
    return writeAnnotations(this, member, values);
  }
}

/**
 * A text that differs whenever a value has changed, or `undefined` if it cannot be saved. With `asNew` the value is a
 * node, and what sets it apart from any new one of its kind is left out: its place and its uuid.
 */
export function fingerprintOf(value: unknown, { asNew = false } = {}): string | undefined {
  try {
    return new FingerprintWriter(new Run([], new Set())).write(value, asNew);
  } catch (error) {
    if (error instanceof SerializationError) return undefined;
    throw error;
  }
}
