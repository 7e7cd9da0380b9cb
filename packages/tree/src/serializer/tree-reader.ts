import { queryAdapter } from '@adaptree/component';
import { directlyProvides } from '@adaptree/interface';
import { describe } from '@adaptree/interface/internal';
import type { Location } from '@adaptree/location';
import { MappingBase } from '../mapping/base.js';
import { demandsIndex, indexOf } from '../mapping/uuid-index.js';
import { listParentsOf, setListParents } from '../structure/child-list.js';
import { ListNode } from '../structure/list-node.js';
import { INodeDeserializer } from './adapters.js';
import { DeserializationError, expected, messageOf } from './errors.js';
import { loadFields } from './fields.js';
import { asArray, asObject, asPair, asString, itemAt, NAMED_PARTS, PAIR_PARTS } from './format.js';
import type { Json, JsonObject, Pairs } from './format.js';
import { stylesOf, type Parts } from './styles.js';
import { instantiate } from './tree-writer.js';
import { markerOf, typeOf, ValueReader } from './value-reader.js';

interface Entry {
  readonly record: JsonObject;
  readonly node: object;
  parents: Entry[];
  state: Pairs;
}

const COMMON_PARTS = ['fields', 'fieldProperties', 'state'];

/** Whatever goes wrong, in our checks or in a user's class, the caller gets one kind of error, with the place. */
export function at<T>(path: () => string, read: () => T): T {
  try {
    return read();
  } catch (cause) {
    throw new DeserializationError(path(), messageOf(cause), { cause });
  }
}

function eachRecord<T>(items: readonly T[], visit: (item: T, index: number) => void): void {
  let index = 0;
  at(
    () => `nodes[${index}]`,
    () => {
      for (; index < items.length; index++) visit(items[index]!, index);
    },
  );
}

/** Builds the nodes of a file, and gives the top and the sites, those above first. */
export function readTree(records: readonly Json[], objects: readonly Json[]): { top: object; sites: object[] } {
  const entries: Entry[] = [];
  eachRecord(records, (json) => {
    const record = asObject(json, 'a record');
    entries.push({ record, node: instantiate(typeOf(record.type)), parents: [], state: [] });
  });
  eachRecord(entries, (entry, index) => {
    const { parent, otherParents = [] } = entry.record;
    const indexes = [...(parent === undefined ? [] : [parent]), ...asArray(otherParents, 'otherParents')];
    entry.parents = indexes.map((each) => itemAt(entries, each, 'a parent'));
    if (index === 0 && indexes.length > 0) expected('the first node to have no parent');
  });
  const downwards = sortDownwards(entries);

  const nodes = entries.map(({ node }) => node);
  const values = new ValueReader(nodes, objects);
  eachRecord(entries, (entry) => load(entry, values));
  eachRecord(entries, place);
  eachRecord(nodes, (node, index) => {
    if (index > 0 && !values.usedNodes.has(node)) expected('some other node to hold it');
    for (const style of stylesOf(node)) style.check?.(node);
  });
  eachRecord(nodes, (node) => node instanceof MappingBase && demandsIndex(node) && indexOf(node));
  eachRecord(entries, ({ node, state }) => {
    for (const [name, value] of state) {
      const deserializer = queryAdapter(node, INodeDeserializer, name);
      (deserializer ?? expected(`an INodeDeserializer named ${describe(name)} to be registered`)).deserialize(value);
    }
  });
  return { top: nodes[0]!, sites: downwards.filter(({ record }) => record.site).map(({ node }) => node) };
}

/** Parents before their children. That fails exactly if they form a cycle. */
function sortDownwards(entries: readonly Entry[]): Entry[] {
  const childrenLeft = new Map<Entry, number>();
  for (const { parents } of entries)
    for (const each of parents) childrenLeft.set(each, (childrenLeft.get(each) ?? 0) + 1);
  const upwards = entries.filter((entry) => !childrenLeft.has(entry)).reverse();
  for (const { parents } of upwards) {
    for (const each of parents) {
      childrenLeft.set(each, childrenLeft.get(each)! - 1);
      if (childrenLeft.get(each) === 0) upwards.push(each);
    }
  }
  if (upwards.length < entries.length) throw new DeserializationError('nodes', 'their parents form a cycle.');
  return upwards.reverse();
}

function readPart(part: string, json: Json, values: ValueReader): unknown {
  if (NAMED_PARTS.has(part)) return Object.entries(asObject(json, part)).map(([key, item]) => [key, values.read(item)]);
  if (!PAIR_PARTS.has(part)) return values.read(json);
  const keys = new Set<string>();
  return asArray(json, part).map((pair) => {
    const [key, item] = asPair(pair, `each of the ${part}`);
    if (keys.has(asString(key, `each key of the ${part}`))) expected(`the key ${describe(key)} once in the ${part}`);
    keys.add(key as string);
    return [key, values.read(item)];
  });
}

function load(entry: Entry, values: ValueReader): void {
  const { node, record } = entry;
  const { type, name, parent, otherParents, provides = [], site = true, ...rest } = record;
  if (site !== true) expected('site to be true');
  directlyProvides(node, ...asArray(provides, 'provides').map(markerOf));

  const styles = stylesOf(node);
  const parts: Parts = {};
  for (const [part, json] of Object.entries(rest)) {
    const isKnown = COMMON_PARTS.includes(part) || styles.some((style) => style.parts.includes(part));
    if (!isKnown) expected(`no key ${describe(part)} in a record of this type`);
    parts[part] = readPart(part, json, values);
  }
  const [fields, fieldProperties, state] = COMMON_PARTS.map((part) => (parts[part] ?? []) as Pairs);
  loadFields(node, fields!, fieldProperties!);
  for (const style of styles) style.load(node, parts);
  entry.state = state!;
}

function place({ node, record, parents: entries }: Entry): void {
  const parents = entries.map((entry) => entry.node);
  const holders = listParentsOf(node);
  if (holders.length > 0) {
    const listed = new Set(parents);
    const agree = holders.length === parents.length && holders.every((holder) => listed.has(holder));
    if (!agree || 'name' in record) expected('no name, and as its parents the nodes that have it among their items');
    return setListParents(node, parents);
  }
  if (parents.length > 1) expected('one parent only');
  const location = node as Location;
  if (parents.length > 0 || location.__parent__ != null) location.__parent__ = parents[0] ?? null;
  if ('name' in record) location.__name__ = asString(record.name, 'the name');
  else if (location.__name__ != null && !(node instanceof ListNode)) location.__name__ = null;
}
