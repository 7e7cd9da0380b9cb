// Goes through the JSON of a record without its classes. It has not been read, so any part may be of any shape.
import { isObject } from '@adaptree/interface/internal';
import { VERSION_PREFIX } from '@adaptree/tree/internal';
import { formatOfPart, type Graph, type Json, type JsonObject } from '../format.js';

export interface Visitor {
  /** The record of a node, also in an annotation. */
  record?(record: JsonObject): void;
  annotation?(id: string, version: number): void;
  /** An object that stands for a value. Its keys are tags, and none is a user's. */
  tagged?(value: JsonObject): void;
}

const PARTS_WITHOUT_VALUES = new Set(['type', 'parent', 'otherParents', 'name']);

export function membersOf(json: Json | readonly Json[] | undefined): Json[] {
  return isObject(json) ? Object.values(json) : [];
}

export function objectOr(json: Json | undefined): JsonObject {
  return isObject(json) ? (json as JsonObject) : {};
}

export function versionOr1(json: Json | undefined): number {
  return typeof json === 'number' ? json : 1;
}

export function walk(file: Graph, visitor: Visitor): void {
  const records = [...file.nodes];
  const values: (Json | undefined)[] = [file.objects as Json];

  for (const each of records) {
    const record = objectOr(each);
    visitor.record?.(record);
    for (const part of Object.keys(record)) {
      const { shape } = formatOfPart(part);
      if (shape === 'plain' || PARTS_WITHOUT_VALUES.has(part)) continue;
      values.push(shape === 'names' ? membersOf(record[part]) : record[part]);
    }
    const annotations = objectOr(record.annotations);
    for (const id of Object.keys(annotations)) {
      if (id.startsWith(VERSION_PREFIX)) continue;
      visitor.annotation?.(id, versionOr1(objectOr(annotations[VERSION_PREFIX + id]).value));
      const graph = objectOr(annotations[id]);
      values.push(graph.value, graph.objects, graph.outer);
      for (const inner of membersOf(graph.nodes)) records.push(inner);
    }
  }

  while (values.length > 0) {
    const value = values.pop();
    if (Array.isArray(value)) {
      for (const item of value) if (isObject(item)) values.push(item);
    } else if (isObject(value)) {
      visitor.tagged?.(value);
      values.push(membersOf(value.object ?? value.dictionary), value.array, value.set, value.map);
    }
  }
}
