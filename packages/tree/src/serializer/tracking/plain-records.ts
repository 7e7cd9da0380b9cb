// Most records are one node with some fields. Once one of a shape has been read in full, checked, and written back to
// the same text, others of that shape are known to need no migration and no default, and take a shorter way.
import { directlyProvidedBy, directlyProvides } from '@adaptree/interface';
import { getOrCreate, isSameList } from '@adaptree/interface/internal';
import { annotationsOf } from '../../annotations/storage.js';
import { nodespacesOf } from '../../behaviors/nodespaces.js';
import type { LinkTargets } from '../../links/stored-link.js';
import { MappingBase } from '../../mapping/base.js';
import { suppressing } from '../../mapping/events.js';
import { ownStorageOf } from '../../mapping/store.js';
import { isItsOwnJson, type Json, type JsonObject, type Pairs } from '../format.js';
import { loadFields } from '../reading/fields.js';
import { ValueReader } from '../reading/value-reader.js';
import { nodeTypes, type NodeType } from '../registry.js';
import { uuidStyle } from '../styles/mapping.js';
import { instantiate } from '../types/instances.js';
import { layOut } from '../writing/text.js';
import type { Assignment } from './snapshot.js';

export interface PlainRecord {
  readonly type: NodeType;
  readonly format: number;
  readonly record: JsonObject;
  /** All but its values. */
  readonly shape: Shape;
}

type Shape = readonly unknown[];

const MOST_SHAPES_OF_A_TYPE = 32;
const knownShapes = new WeakMap<NodeType, Shape[]>();
const END = Symbol('end of a part');

function shapeOf(format: unknown, record: JsonObject): Shape | undefined {
  const shape = [format];
  for (const part in record) {
    const value = record[part];
    shape.push(END, part);
    if (part === 'fields' || part === 'fieldProperties') for (const key in value as JsonObject) shape.push(key);
    else if (part === 'provides' || part === 'unwritten') shape.push(...(value as Json[]));
    else if (part === 'version' || part === 'site') shape.push(value);
    else if (part !== 'type' && part !== 'uuid') return undefined;
  }
  return shape;
}

function isKnown({ type, shape }: PlainRecord): boolean {
  return knownShapes.get(type)?.some((known) => isSameList(known, shape)) === true;
}

/** `undefined` for any other text, also a damaged one, for which the full reader has the words. */
export function parsePlain(text: string): PlainRecord | undefined {
  try {
    const file = JSON.parse(text);
    const { format, nodes } = file;
    if (nodes.length !== 1 || Object.keys(file).length !== 2) return undefined;
    const [record] = nodes;
    const type = nodeTypes.byId.get(record.type);
    const shape = shapeOf(format, record);
    return type && shape !== undefined ? { type, format, record, shape } : undefined;
  } catch {
    return undefined;
  }
}

export function learnShape(plain: PlainRecord): void {
  const shapes = getOrCreate(knownShapes, plain.type, (): Shape[] => []);
  if (shapes.length < MOST_SHAPES_OF_A_TYPE && !isKnown(plain)) shapes.push(plain.shape);
}

/** Whether the constructor has made nothing that loading would have to take away. */
function isBare(node: object): boolean {
  if (!(node instanceof MappingBase) || node.__name__ !== null || node.__parent__ !== null) return false;
  const storage = ownStorageOf(node);
  return storage === node.storage && storage.size === 0 && !nodespacesOf.get(node) && !annotationsOf.get(node);
}

function build({ type, format, record }: PlainRecord, targets: LinkTargets): object | undefined {
  const node = instantiate(type);
  if (!isBare(node)) return undefined;
  // Most records need no reader, and to make one is much of the cost of a small record.
  let values: ValueReader | undefined;
  const reader = (): ValueReader => (values ??= new ValueReader([node], [], { format, targets }));
  const pairsOf = (part: Json | undefined): Pairs | undefined => {
    if (part === undefined) return undefined;
    const pairs: Pairs = Object.entries(part as JsonObject);
    for (const pair of pairs) if (!isItsOwnJson(pair[1])) pair[1] = reader().read(pair[1] as Json);
    return pairs;
  };
  const parts = {
    fields: pairsOf(record.fields),
    fieldProperties: pairsOf(record.fieldProperties),
    unwritten: record.unwritten,
  };
  if (record.provides !== undefined || directlyProvidedBy(node).length > 0)
    directlyProvides(node, ...reader().readMarkers(record.provides));
  loadFields(node, parts);
  if (record.uuid !== undefined) uuidStyle.load(node as MappingBase, record, () => node as MappingBase);
  values?.settleLinks();
  return node;
}

/** The node of a record whose shape is known. `undefined` leaves it to the full reader. */
export function readPlain(plain: PlainRecord, targets: LinkTargets): object | undefined {
  if (!isKnown(plain)) return undefined;
  try {
    return suppressing(undefined, () => build(plain, targets));
  } catch {
    return undefined;
  }
}

/** The text after some fields went from one simple value to another. `undefined` leaves it to the full writer. */
export function rewritePlain(plain: PlainRecord, node: object, assignments: readonly Assignment[]): string | undefined {
  const fields = { ...(plain.record.fields as JsonObject | undefined) };
  for (const { key, before, value } of assignments) {
    if (typeof key !== 'string' || !isItsOwnJson(before) || !isItsOwnJson(value)) return undefined;
    const { enumerable, writable } = Object.getOwnPropertyDescriptor(node, key)!;
    if (fields[key] !== before || !enumerable || !writable) return undefined;
    fields[key] = value;
  }
  return layOut({ nodes: [{ ...plain.record, fields }], objects: [] }, plain.format);
}
