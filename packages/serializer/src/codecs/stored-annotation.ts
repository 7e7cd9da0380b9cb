import { copyHook, type CopyOf, type RegisterCallback } from '@adaptree/copy';
import { isObject } from '@adaptree/interface/internal';
import { annotationDefinitions, LazyAnnotation, randomUuid } from '@adaptree/tree/internal';
import { DeserializationError } from '../errors.js';
import type { JsonObject } from '../format.js';

/** An annotation as a graph of its own. */
export interface AnnotationGraph {
  /** Its `value`, `nodes` and `objects`. Texts share it, so it is never changed. */
  readonly json: JsonObject;
  /** The nodes, links and objects of the tree that it refers to. They are alive, and copied as any others. */
  readonly outer: readonly unknown[];
  readonly version: number;
}

type Build = (stored: StoredAnnotation) => unknown;

/** The objects in a JSON array or object. An unread annotation has not been checked, so it may hold anything. */
function objectsIn(json: unknown): JsonObject[] {
  return isObject(json) ? (Object.values(json).filter(isObject) as JsonObject[]) : [];
}

/** The records of an annotation, and of the annotations inside it. */
export function recordsIn(json: JsonObject): JsonObject[] {
  const records = objectsIn(json.nodes);
  for (const record of records) {
    for (const inner of objectsIn(record.annotations)) for (const each of objectsIn(inner.nodes)) records.push(each);
  }
  return records;
}

function withNewUuids(json: JsonObject): JsonObject {
  if (json.nodes === undefined) return json;
  const copy: JsonObject = JSON.parse(JSON.stringify(json));
  for (const record of recordsIn(copy)) if (typeof record.uuid === 'string') record.uuid = randomUuid();
  return copy;
}

/** An annotation as a text had it. It can be copied and written again by a program that knows none of its types. */
export class StoredAnnotation extends LazyAnnotation {
  /** In a store, how its value would have been written just after it was read. */
  asRead: AnnotationGraph | undefined = undefined;
  /** An array, so that a copy can be made of it whatever the value is. */
  private result: [value: unknown] | undefined = undefined;

  constructor(
    readonly id: string,
    readonly stored: AnnotationGraph,
    private readonly build: Build,
    /** A copy is no part of the record that this is from. */
    private readonly buildCopy: Build = build,
  ) {
    super();
  }

  get isRead(): boolean {
    return this.result !== undefined;
  }

  read(): unknown {
    return (this.result ??= [this.build(this)])[0];
  }

  /** It may hold another plugin's types, or be damaged, which its own plugin hears when it asks. */
  tryToRead(): boolean {
    try {
      if (annotationDefinitions.has(this.id)) this.read();
    } catch (error) {
      if (!(error instanceof DeserializationError)) throw error;
    }
    return this.isRead;
  }

  /** It is read if it can be, so that the hooks of its objects run. Otherwise its nodes get new uuids all the same. */
  [copyHook](_toplevel: unknown, _register: RegisterCallback, copyOf: CopyOf): StoredAnnotation {
    const { id, stored, buildCopy } = this;
    if (!this.tryToRead()) {
      const graph = { json: withNewUuids(stored.json), outer: copyOf(stored.outer), version: stored.version };
      return new StoredAnnotation(id, graph, buildCopy);
    }
    const copy = new StoredAnnotation(id, { ...stored, outer: [] }, buildCopy);
    copy.result = copyOf(this.result);
    return copy;
  }
}
