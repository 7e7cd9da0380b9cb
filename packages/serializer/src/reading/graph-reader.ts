import { getSiteManager, type Components } from '@adaptree/component';
import { describe, isObject } from '@adaptree/interface/internal';
import { ILocation, makeSite } from '@adaptree/location';
import { annotationDefinitions, annotationsOf, change, demandsIndex, identities } from '@adaptree/tree/internal';
import { indexOf, ListNode, MappingBase, noteLoadedAsValue, suppressing } from '@adaptree/tree/internal';
import { INodeDeserializer } from '../adapters.js';
import { pairsIn, type Loading, type Parts } from '../codecs/codec.js';
import { planOf, type Plan } from '../codecs/plan.js';
import { Sample } from '../codecs/sample.js';
import { recordsIn, StoredAnnotation } from '../codecs/stored-annotation.js';
import { DeserializationError, expected, readingAt, UnknownTypeError } from '../errors.js';
import { asArray, asObject, itemAt, type Graph, type Json, type JsonObject, type Pairs } from '../format.js';
import { instantiate } from '../types/instances.js';
import { annotationMigrationFor, migrationFor, type Migration } from './migration.js';
import type { ReadOptions, RowReading } from './options.js';
import { annotationGraphsIn, readParts } from './parts.js';
import { place, sortDownwards } from './placement.js';
import { typeOf, ValueReader } from './value-reader.js';

/** What all records of one type in a text have in common. */
interface Kind extends Loading {
  readonly plan: Plan;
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

const NO_PARENTS: readonly object[] = [];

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
    private readonly options: ReadOptions,
  ) {
    this.at(
      () => this.nodes.length,
      () => graph.nodes.forEach((json) => this.create(asObject(json, 'a record'))),
    );
    const referents = options.standIn ? [options.standIn, ...this.nodes.slice(1)] : this.nodes;
    this.values = new ValueReader(referents, graph.objects, options);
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
    return this.values.heldNodes[index] === true;
  }

  /** Makes a tree of the nodes. All but the `tops` must be held by some value. */
  finish(tops: readonly number[]): void {
    for (const index of tops) this.values.heldNodes[index] = true;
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
      for (const codec of kind.plan.codecs) codec.check?.(node);
    });
    this.refuseUuidClashes();
    readingAt(
      () => `${this.options.path ?? ''}nodes`,
      () => this.values.settleLinks(),
    );
    for (const entry of this.entries) if (entry.parts?.annotations) this.readKnownAnnotations(entry);
    this.each(({ node, parts }) => parts && restoreState(node, pairsIn(parts, 'state'), this.options.row?.registry));
  }

  private refuseUuidClashes(): void {
    if (!this.options.outer && this.nodes.filter((node) => identities.get(node)).length < 2) return;
    this.each(({ node }) => node instanceof MappingBase && demandsIndex(node) && indexOf(node));
  }

  private pathOf(index: number): string {
    return `${this.options.path ?? ''}nodes[${index}]`;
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
    const type = kind?.sample.type ?? typeOf(record.type);
    const migration = migrationFor(type, record.version);
    const node = instantiate(type);
    if (!kind) {
      const readMarkers: Loading['readMarkers'] = (ids) => this.values.readMarkers(ids);
      kind = { plan: planOf(type, node), sample: new Sample(type, node), readMarkers };
      this.kinds.set(record.type, kind);
    }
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
      if (given.length === 0) return;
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
    if (!order) throw new DeserializationError(`${this.options.path ?? ''}nodes`, 'their parents form a cycle.');
    return order.map((index) => this.entries[index]!);
  }

  private parentAt(json: Json): object {
    if (!this.options.outer || !isObject(json)) return itemAt(this.nodes, json, 'a parent');
    const parent = itemAt(this.options.outer, (json as JsonObject).outer, 'an outer parent');
    return ILocation.providedBy(parent) ? parent : expected('an outer parent to be a location');
  }

  private readParts({ record, kind, node, index }: Entry): Parts {
    const { values, options } = this;
    const parts = readParts(record, kind.plan, values, options.format);
    if (record.annotations === undefined) return parts;
    const { row } = options;
    const buildInRow =
      row &&
      ((stored: StoredAnnotation): unknown =>
        row.readLate(node, stored, () => readLate(stored, `${this.pathOf(index)}.`, row)));
    parts.annotations = annotationGraphsIn(record.annotations, values).map(([id, graph]) => [
      id,
      new StoredAnnotation(id, graph, buildInRow ?? readLate, readLate),
    ]);
    return parts;
  }

  private fill({ node, index, kind, migration }: Entry, parts: Parts): void {
    for (const codec of kind.plan.codecs) codec.load(node, parts, kind);
    const { row, path = '' } = this.options;
    row?.noteFilled({ node, index, sample: kind.sample, parts, isMigrated: migration !== undefined }, path);
  }

  /**
   * A file's are read now, so that what is wrong with them shows, unless their plugin is not there.
   * Of a row's, only those with sites are, as the store gives each its registry on loading.
   */
  private readKnownAnnotations({ node, index }: Entry): void {
    const { row } = this.options;
    const annotations = annotationsOf.get(node)!;
    for (const [id, annotation] of annotations) {
      if (!(annotation instanceof StoredAnnotation) || annotation.isRead) continue;
      if (row && !recordsIn(annotation.stored.json).some((record) => record.site)) continue;
      const read = annotationDefinitions.has(id) && tryToRead(annotation, `${this.pathOf(index)}.`, row);
      if (read) {
        annotations.set(id, read.value);
        for (const site of read.sites) this.sites.push(site);
        row?.noteReadEarly();
      } else {
        // One that is nested too deeply to be written again is refused while the text is still there.
        this.at(
          () => index,
          () => JSON.stringify(annotation.stored.json),
        );
      }
    }
  }
}

export function restoreState(node: object, state: Readonly<Pairs>, registry: Components | undefined): void {
  for (const [name, value] of state) {
    const deserializer = (registry ?? getSiteManager()).queryAdapter(node, INodeDeserializer, name);
    if (!deserializer) {
      throw new UnknownTypeError(`expected an INodeDeserializer named ${describe(name)} to be registered.`);
    }
    deserializer.deserialize(value);
  }
}

interface ReadAnnotation {
  readonly value: unknown;
  readonly sites: readonly object[];
}

/** `recordPath` is that of the record which has it, with a dot, where that is known. */
function readAnnotation({ id, stored }: StoredAnnotation, recordPath: string, row?: RowReading): ReadAnnotation {
  const path = `${recordPath}annotations[${describe(id)}].`;
  const atValue = <T>(read: () => T): T => readingAt(() => `${path}value`, read);
  const migration = atValue(() => annotationMigrationFor(id, stored.version));
  const { value: json, nodes = [], objects = [] } = stored.json as { value?: Json } & Partial<Graph>;
  const reader = new GraphReader({ nodes, objects }, { format: 2, path, outer: stored.outer, row });
  const value = atValue(() => reader.values.read(json!));
  reader.finish([]);
  return { value: migration ? atValue(() => migration(value)) : value, sites: reader.sites };
}

/** `undefined` if it holds another plugin's types. */
function tryToRead(annotation: StoredAnnotation, recordPath: string, row?: RowReading): ReadAnnotation | undefined {
  try {
    return readAnnotation(annotation, recordPath, row);
  } catch (error) {
    if ((error as Error).cause instanceof UnknownTypeError) return undefined;
    throw error;
  }
}

function readLate(annotation: StoredAnnotation, recordPath = '', row?: RowReading): unknown {
  return change(() => {
    const { value, sites } = suppressing(undefined, () => readAnnotation(annotation, recordPath, row));
    for (const site of sites) makeSite(site);
    return value;
  });
}
