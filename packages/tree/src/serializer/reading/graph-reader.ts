import { queryAdapter } from '@adaptree/component';
import { directlyProvidedBy, directlyProvides } from '@adaptree/interface';
import { abridge, describe, isObject } from '@adaptree/interface/internal';
import { ILocation, makeSite } from '@adaptree/location';
import { annotationsOf, definedIds } from '../../annotations/storage.js';
import { MappingBase } from '../../mapping/base.js';
import { suppressing } from '../../mapping/events.js';
import { demandsIndex, indexOf } from '../../mapping/uuid-index.js';
import { change } from '../../structure/change.js';
import { noteLoadedAsValue } from '../../structure/departures.js';
import { ListNode } from '../../structure/list-node.js';
import { INodeDeserializer } from '../adapters.js';
import { DeserializationError, expected, readingAt, UnknownTypeError } from '../errors.js';
import { asArray, asObject, asPair, asString, FORMAT_2_PARTS, itemAt, NAMED_PARTS, PAIR_PARTS } from '../format.js';
import type { Graph, Json, JsonObject, Pairs } from '../format.js';
import type { NodeType } from '../registry.js';
import { stylesOf } from '../styles/all.js';
import { pairsIn, type Parts, type Style } from '../styles/style.js';
import { instantiate } from '../types/instances.js';
import { loadFields, migrationFor, type Migration } from './fields.js';
import { place, sortDownwards } from './placement.js';
import { StoredAnnotation } from './stored-annotation.js';
import { typeOf, ValueReader, type Setting } from './value-reader.js';

/** What all records of one type have in common. */
interface Kind {
  readonly type: NodeType;
  readonly styles: readonly Style[];
  readonly parts: ReadonlySet<string>;
  /** A further new instance, for a style that must compare. */
  sample(): object;
}

interface Entry {
  readonly index: number;
  readonly record: JsonObject;
  readonly node: object;
  readonly kind: Kind;
  readonly migration: Migration | undefined;
  parents: readonly object[];
  /** Kept only if a later step needs them, as most records are done with at once. */
  parts: Parts | undefined;
}

/** The keys of a record that are not read as values. */
const HEAD = new Set(['type', 'parent', 'otherParents', 'name', 'provides', 'site']);
const NO_PARENTS: readonly object[] = [];
const COMMON_PARTS = ['version', 'fields', 'fieldProperties', 'deletedFields', 'unwritten', 'state', 'annotations'];

function kindOf(type: NodeType, instance: object): Kind {
  const styles = stylesOf(instance);
  let sample: object | undefined;
  return {
    type,
    styles,
    parts: new Set([...COMMON_PARTS, ...styles.flatMap((style) => style.parts)]),
    sample: () => (sample ??= instantiate(type)),
  };
}

function parentsIn({ parent, otherParents }: JsonObject): Json[] {
  const first = parent === undefined ? [] : [parent];
  return otherParents === undefined ? first : [...first, ...asArray(otherParents, 'otherParents')];
}

/** Builds the nodes of a graph. The caller suppresses their events, and makes the sites. */
export class GraphReader {
  readonly nodes: object[] = [];
  readonly values: ValueReader;
  /** The nodes that were sites, those above first. */
  readonly sites: object[] = [];
  private readonly entries: Entry[] = [];
  private readonly kinds = new Map<unknown, Kind>();

  /** It makes every node, so that values can refer to them, and then fills those that need no migration. */
  constructor(
    graph: Graph,
    private readonly setting: Setting,
  ) {
    this.at(
      () => this.nodes.length,
      () => graph.nodes.forEach((json) => this.create(asObject(json, 'a record'))),
    );
    this.values = new ValueReader(this.nodes, graph.objects, setting);
    this.findParents();
    this.each((entry) => {
      const parts = this.readParts(entry);
      if (entry.migration || parts.annotations || parts.state) entry.parts = parts;
      if (!entry.migration) this.fill(entry, parts);
    });
  }

  hasParent(index: number): boolean {
    return this.entries[index]!.parents.length > 0;
  }

  /** Whether a value refers to the node. */
  isHeld(index: number): boolean {
    return this.values.heldNodes[index] === 1;
  }

  /** Makes a tree of the nodes. All but the `tops` must be held by some value. */
  finish(tops: readonly number[]): void {
    for (const index of tops) this.values.heldNodes[index] = 1;
    const outdated = this.entries.filter(({ migration }) => migration);
    if (outdated.length > 0) {
      // A migration may turn the last reference to a deleted node into a link.
      const isTop = new Set(tops);
      this.each(({ node, parents, index }) => parents.length > 0 || isTop.has(index) || noteLoadedAsValue(node));
      // A migration may look into the objects in its fields, so it comes as late as it can, the innermost first.
      this.each(({ node, parents, record }) => node instanceof ListNode || place(node, parents, record.name));
      this.each((entry) => this.fill(entry, entry.migration!(entry.parts!)), outdated.reverse());
    }
    this.each(({ node, parents, record }) => place(node, parents, record.name));
    this.each(({ node, kind, index }) => {
      if (!this.isHeld(index)) expected('some other node to hold it');
      for (const style of kind.styles) style.check?.(node);
    });
    this.each(({ node }) => node instanceof MappingBase && demandsIndex(node) && indexOf(node));
    readingAt(
      () => `${this.setting.path ?? ''}nodes`,
      () => this.values.settleLinks(),
    );
    for (const entry of this.entries) if (entry.parts?.annotations) this.readKnownAnnotations(entry);
    this.each(({ node, parts }) => parts && restoreState(node, pairsIn(parts, 'state')));
  }

  private pathOf(index: number): string {
    return `${this.setting.path ?? ''}nodes[${index}]`;
  }

  private at(index: () => number, read: () => void): void {
    readingAt(() => this.pathOf(index()), read);
  }

  private each(visit: (entry: Entry) => unknown, entries: readonly Entry[] = this.entries): void {
    let current: Entry;
    this.at(
      () => current.index,
      () => {
        for (current of entries) visit(current);
      },
    );
  }

  private create(record: JsonObject): void {
    let kind = this.kinds.get(record.type);
    const type = kind?.type ?? typeOf(record.type);
    const migration = migrationFor(type, record.version);
    const node = instantiate(type);
    if (!kind) this.kinds.set(record.type, (kind = kindOf(type, node)));
    this.entries.push({
      index: this.nodes.length,
      record,
      node,
      kind,
      migration,
      parents: NO_PARENTS,
      parts: undefined,
    });
    this.nodes.push(node);
  }

  private findParents(): void {
    let isDownwards = true;
    this.each((entry) => {
      const given = parentsIn(entry.record);
      entry.parents = given.map((parent) => this.parentAt(parent));
      for (const parent of given) if (typeof parent === 'number' && parent >= entry.index) isDownwards = false;
    });
    const downwards = isDownwards ? this.entries : this.sortEntries();
    for (const { record, node } of downwards) if (record.site) this.sites.push(node);
  }

  private sortEntries(): Entry[] {
    const order = sortDownwards(
      this.entries.map(({ record }) => parentsIn(record).filter((each) => typeof each === 'number')),
    );
    if (!order) throw new DeserializationError(`${this.setting.path ?? ''}nodes`, 'their parents form a cycle.');
    return order.map((index) => this.entries[index]!);
  }

  private parentAt(json: Json): object {
    if (!this.setting.outer || !isObject(json)) return itemAt(this.nodes, json, 'a parent');
    const parent = itemAt(this.setting.outer, (json as JsonObject).outer, 'an outer parent');
    return ILocation.providedBy(parent) ? parent : expected('an outer parent to be a location');
  }

  private readParts({ record, kind }: Entry): Parts {
    const parts: Parts = {};
    for (const part of Object.keys(record)) {
      if (HEAD.has(part)) continue;
      if (this.setting.format === 1 && FORMAT_2_PARTS.has(part)) expected(`no key ${describe(part)} in format 1`);
      if (!kind.parts.has(part)) expected(`no ${abridge(part)} key in a record of this type`);
      parts[part] = this.readPart(part, record[part]!);
    }
    return parts;
  }

  private readPart(part: string, json: Json): unknown {
    const { values } = this;
    if (part === 'annotations') {
      return Object.entries(asObject(json, part)).map(([id, item]) => [id, this.keepAnnotation(item)]);
    }
    if (NAMED_PARTS.has(part))
      return Object.entries(asObject(json, part)).map(([key, item]) => [key, values.read(item)]);
    if (!PAIR_PARTS.has(part)) return values.read(json);
    const keys = new Set<string>();
    const [eachPair, eachKey] = [`each of the ${part}`, `each key of the ${part}`];
    return asArray(json, part).map((pair) => {
      const key = asString(asPair(pair, eachPair)[0], eachKey);
      if (keys.has(key)) expected(`the key ${describe(key)} once in the ${part}`);
      keys.add(key);
      return [key, values.read((pair as Json[])[1]!)];
    });
  }

  private keepAnnotation(json: Json): StoredAnnotation {
    const { outer = [], ...own } = asObject(json, 'an annotation');
    const { value, nodes = [], objects = [], ...rest } = own;
    if (value === undefined) expected('an annotation to have a value');
    for (const key of Object.keys(rest)) expected(`no key ${describe(key)} in an annotation`);
    asArray(nodes, 'the nodes of an annotation');
    asArray(objects, 'the objects of an annotation');
    const live = asArray(outer, 'the outer values of an annotation').map((item) => this.values.read(item));
    return new StoredAnnotation(JSON.stringify(own), live, readLate);
  }

  private fill({ node, record, kind }: Entry, parts: Parts): void {
    if (record.site !== undefined && record.site !== true) expected('site to be true');
    if (record.provides !== undefined || directlyProvidedBy(node).length > 0) {
      directlyProvides(node, ...this.values.readMarkers(record.provides));
    }
    // Those that the constructor made give way.
    if (parts.annotations || annotationsOf.get(node)) annotationsOf.set(node, new Map(pairsIn(parts, 'annotations')));
    loadFields(node, parts);
    for (const style of kind.styles) style.load(node, parts, kind.sample);
  }

  /** So that what is wrong with them shows now. The others are read when their plugin first asks for them. */
  private readKnownAnnotations({ node, index }: Entry): void {
    const annotations = annotationsOf.get(node)!;
    for (const [id, stored] of annotations) {
      if (!definedIds.has(id) || !(stored instanceof StoredAnnotation)) continue;
      try {
        const { value, sites } = readAnnotation(stored, `${this.pathOf(index)}.annotations[${describe(id)}].`);
        annotations.set(id, value);
        for (const site of sites) this.sites.push(site);
      } catch (error) {
        // It may hold another plugin's types.
        if (!((error as Error).cause instanceof UnknownTypeError)) throw error;
      }
    }
  }
}

function restoreState(node: object, state: Readonly<Pairs>): void {
  for (const [name, value] of state) {
    const deserializer = queryAdapter(node, INodeDeserializer, name);
    if (!deserializer)
      throw new UnknownTypeError(`expected an INodeDeserializer named ${describe(name)} to be registered.`);
    deserializer.deserialize(value);
  }
}

function readAnnotation({ text, outer }: StoredAnnotation, path: string): { value: unknown; sites: object[] } {
  const { value: json, nodes = [], objects = [] } = JSON.parse(text);
  const reader = new GraphReader({ nodes, objects }, { format: 2, path, outer });
  const value = readingAt(
    () => `${path}value`,
    () => reader.values.read(json),
  );
  reader.finish([]);
  return { value, sites: reader.sites };
}

function readLate(stored: StoredAnnotation, id: string): unknown {
  return change(() => {
    const { value, sites } = suppressing(undefined, () => readAnnotation(stored, `annotations[${describe(id)}].`));
    for (const site of sites) makeSite(site);
    return value;
  });
}
