import { abridge, describe } from '@adaptree/interface/internal';
import { VERSION_PREFIX } from '@adaptree/tree/internal';
import type { Parts } from '../codecs/codec.js';
import type { Plan } from '../codecs/plan.js';
import type { AnnotationGraph } from '../codecs/stored-annotation.js';
import { expected } from '../errors.js';
import { asArray, asObject, asPair, asString, formatOfPart } from '../format.js';
import type { Json, JsonObject, Pairs, PartFormat } from '../format.js';
import type { ValueReader } from './value-reader.js';

/** The keys of a record that give its class and its place. */
const HEAD = new Set(['type', 'parent', 'otherParents', 'name']);
const ANNOTATION_KEYS = ['value', 'nodes', 'objects', 'outer'];

function readPairs(part: string, json: Json, values: ValueReader): Pairs {
  const keys = new Set<string>();
  const [eachPair, eachKey] = [`each of the ${part}`, `each key of the ${part}`];
  return asArray(json, part).map((pair) => {
    const key = asString(asPair(pair, eachPair)[0], eachKey);
    if (keys.has(key)) expected(`the key ${describe(key)} once in the ${part}`);
    keys.add(key);
    return [key, values.read((pair as Json[])[1]!)];
  });
}

function readPart(part: string, { shape }: PartFormat, json: Json, values: ValueReader): unknown {
  if (shape === 'plain') return json;
  if (shape === 'pairs') return readPairs(part, json, values);
  if (shape === 'value') return values.read(json);
  const members = asObject(json, part);
  return Object.keys(members).map((key) => [key, values.read(members[key]!)]);
}

/** The parts of a record, with their values. Its annotations are still JSON. */
export function readParts(record: JsonObject, plan: Plan, values: ValueReader, format: number): Parts {
  const parts: Parts = {};
  for (const part of Object.keys(record)) {
    if (HEAD.has(part)) continue;
    const partFormat = formatOfPart(part);
    if (format < partFormat.since) expected(`no key ${describe(part)} in format ${format}`);
    if (!plan.parts.has(part)) expected(`no ${abridge(part)} key in a record of this type`);
    parts[part] = readPart(part, partFormat, record[part]!, values);
  }
  return parts;
}

function versionIn(marker: Json | undefined): number {
  if (marker === undefined) return 1;
  const { value } = asObject(marker, 'the version of an annotation');
  const isValid = typeof value === 'number' && Number.isInteger(value) && value >= 1;
  return isValid ? value : expected('the version of an annotation to be a whole number from 1');
}

function graphOf(json: JsonObject, version: number, values: ValueReader): AnnotationGraph {
  if (json.value === undefined) expected('an annotation to have a value');
  for (const key of Object.keys(json)) {
    if (!ANNOTATION_KEYS.includes(key)) expected(`no key ${describe(key)} in an annotation`);
  }
  if (json.nodes !== undefined) asArray(json.nodes, 'the nodes of an annotation');
  if (json.objects !== undefined) asArray(json.objects, 'the objects of an annotation');
  if (json.outer === undefined) return { json, outer: [], version };
  const { outer, ...own } = json;
  const live = asArray(outer, 'the outer values of an annotation').map((item) => values.read(item));
  return { json: own, outer: live, version };
}

/** The annotations of a record by id, of which only what they need of the tree is read. */
export function annotationGraphsIn(json: Json, values: ValueReader): [string, AnnotationGraph][] {
  const byId = asObject(json, 'annotations');
  const ids = Object.keys(byId);
  const hasVersions = ids.some((id) => id.startsWith(VERSION_PREFIX));
  return ids
    .filter((id) => !id.startsWith(VERSION_PREFIX))
    .map((id) => {
      const version = hasVersions ? versionIn(byId[VERSION_PREFIX + id]) : 1;
      return [id, graphOf(asObject(byId[id], 'an annotation'), version, values)];
    });
}
