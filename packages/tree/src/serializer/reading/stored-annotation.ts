import { copyHook, type CopyOf, type RegisterCallback } from '@adaptree/copy';
import { isObject } from '@adaptree/interface/internal';
import { UnreadAnnotation } from '../../annotations/storage.js';
import { randomUuid } from '../../mapping/uuid.js';
import type { JsonObject } from '../format.js';

/** The objects in a JSON array or object. An unread annotation has not been checked, so it may hold anything. */
function objectsIn(json: unknown): JsonObject[] {
  return isObject(json) ? (Object.values(json).filter(isObject) as JsonObject[]) : [];
}

function withNewUuids(text: string): string {
  if (!text.includes('"uuid":')) return text;
  const graphs: JsonObject[] = [JSON.parse(text)];
  for (const graph of graphs) {
    for (const record of objectsIn(graph.nodes)) {
      if (typeof record.uuid === 'string') record.uuid = randomUuid();
      for (const annotation of objectsIn(record.annotations)) graphs.push(annotation);
    }
  }
  return JSON.stringify(graphs[0]);
}

/** An annotation as a file had it. It can be copied and written again by a program that knows none of its types. */
export class StoredAnnotation extends UnreadAnnotation {
  constructor(
    /** The JSON of its own graph. */
    readonly text: string,
    /** The nodes, links and objects of the tree that the graph refers to. They are alive, and copied as any others. */
    readonly outer: readonly unknown[],
    private readonly build: (stored: StoredAnnotation, id: string) => unknown,
  ) {
    super();
  }

  read(id: string): unknown {
    return this.build(this, id);
  }

  /** The nodes in a copy get new uuids, as they would if it had been read. */
  [copyHook](_toplevel: unknown, _register: RegisterCallback, copyOf: CopyOf): StoredAnnotation {
    return new StoredAnnotation(withNewUuids(this.text), copyOf(this.outer), this.build);
  }
}
