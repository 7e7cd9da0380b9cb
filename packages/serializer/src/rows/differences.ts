import { ATTRS, VERSION_PREFIX } from '@adaptree/tree/internal';
import type { Json, JsonObject } from '../format.js';
import { isSameValue, type Scope } from './same-value.js';

/** The names and ids whose values differ between two records of a node. */
export interface Differences {
  /** Fields, field properties, and nodespaces by their keys, but for `attrs`. */
  readonly fields: Set<string>;
  readonly annotations: Set<string>;
}

interface Contents {
  readonly scope: Scope;
  readonly fields: ReadonlyMap<string, Json>;
  readonly annotations: ReadonlyMap<string, Json>;
}

function entriesOf(part: Json | undefined): [string, Json][] {
  return Object.entries((part ?? {}) as JsonObject);
}

function contentsOf(text: string | undefined): Contents {
  const graph: JsonObject = text === undefined ? { nodes: [{}] } : JSON.parse(text);
  const [record] = graph.nodes as [JsonObject];
  const fields = new Map([...entriesOf(record.fields), ...entriesOf(record.fieldProperties)]);
  for (const [key, value] of (record.nodespaces ?? []) as [string, Json][]) {
    fields.set(key === ATTRS && !fields.has('attrs') ? 'attrs' : key, value);
  }
  const annotations = entriesOf(record.annotations).filter(([id]) => !id.startsWith(VERSION_PREFIX));
  return { scope: { graph }, fields, annotations: new Map(annotations) };
}

function differingNames(a: Contents, b: Contents, part: 'fields' | 'annotations'): Set<string> {
  const role = part === 'fields' ? 'value' : 'annotation';
  const names = new Set([...b[part].keys(), ...a[part].keys()]);
  for (const name of names) {
    if (isSameValue(role, [a[part].get(name), a.scope], [b[part].get(name), b.scope])) names.delete(name);
  }
  return names;
}

/** It needs no class. Without `before`, it gives all that the node has. */
export function differences(before: string | undefined, after: string): Differences {
  const [a, b] = [contentsOf(before), contentsOf(after)];
  return { fields: differingNames(a, b, 'fields'), annotations: differingNames(a, b, 'annotations') };
}
