import { getOrCreate } from '@adaptree/interface/internal';
import { realLocation } from '@adaptree/location/internal';
import { annotationsOf } from '../../annotations/storage.js';
import type { Link } from '../../links/link.js';
import { parentsOf } from '../../structure/kinship.js';
import type { Graph, Json, JsonObject } from '../format.js';
import { nodeTypes, type NodeType } from '../registry.js';
import type { Style } from '../styles/style.js';
import { RecordWriter } from './record.js';
import type { Run } from './run.js';
import type { Sample } from './sample.js';
import { put, ValueWriter, type Spot, type ValueHost } from './value-writer.js';
import type { Way } from './way.js';

/** A node that has, or will get, a record. */
export interface Member {
  readonly node: object;
  readonly way: Way;
}

/**
 * Writes nodes as a flat list of records, which refer to each other by index.
 * A subclass says where its graph ends, and what stands for a reference or a link that leads further.
 */
export abstract class GraphWriter implements ValueHost {
  readonly values: ValueWriter;
  currentIndex = 0;
  currentType: NodeType | undefined;
  /** The node whose record or annotation is being written. */
  protected owner: object | undefined;
  protected readonly indexes = new Map<object, number>();
  protected readonly records: JsonObject[] = [];
  private readonly members: Member[] = [];
  private readonly recordWriter: RecordWriter;
  /** References to nodes whose parents have not been reached yet, by the node. */
  private readonly waiting = new Map<object, Spot[]>();
  private readonly links: { link: Link; spot: Spot; owner: object }[] = [];

  constructor(readonly run: Run) {
    this.values = new ValueWriter(run, this);
    this.recordWriter = new RecordWriter(run, this.values);
  }

  /** Whether a node stays out of this graph, even if its parent is in it or it has none. */
  abstract excludes(node: object): boolean;
  protected abstract writeOutsider(node: object, way: Way): Json;
  protected abstract writeLink(link: Link, owner: object, way: Way): Json;
  protected abstract writeAnnotations(member: Member, values: ReadonlyMap<string, unknown>): JsonObject | undefined;
  abstract borrow(object: object, spot: Spot): Json | undefined;

  /** Whether the object has been written here, or in a graph around this one. */
  has(object: object): boolean {
    return this.indexes.has(object) || this.values.has(object);
  }

  protected stylesFor(_node: object, sample: Sample): readonly Style[] {
    return sample.styles;
  }

  protected writeParent(parent: object, _way: Way): Json | undefined {
    return this.indexes.get(parent);
  }

  referTo(seen: object, spot: Spot): void {
    const node = realLocation(seen);
    const index = this.indexes.get(node) ?? this.admitIfInside(node, spot);
    if (index === undefined) getOrCreate(this.waiting, node, () => []).push(spot);
    else put(spot, { node: index });
  }

  addLink(link: Link, spot: Spot): void {
    this.run.format = 2;
    this.links.push({ link, spot, owner: this.owner! });
  }

  /** Gives a node a record, whatever its parents are. */
  protected admit(node: object, way: Way): number {
    const index = this.members.push({ node, way }) - 1;
    this.indexes.set(node, index);
    return index;
  }

  /** Writes all that has been admitted or added, and whatever that leads to. */
  protected complete(): Graph {
    const { members, records } = this;
    let annotated = 0;
    // Annotations come last, to know what the tree itself holds. One that is unread may bring further nodes.
    do {
      this.writeRecords();
      for (const end = records.length; annotated < end; annotated++) this.annotate(annotated);
      this.admitWaiting();
    } while (records.length < members.length);

    for (const [node, spots] of this.waiting) for (const spot of spots) put(spot, this.writeOutsider(node, spot));
    for (const { link, spot, owner } of this.links) put(spot, this.writeLink(link, owner, spot));
    members.forEach((member, index) => this.writeParents(member, records[index]!));
    return { nodes: records, objects: this.values.objects };
  }

  private admitIfInside(node: object, spot: Spot): number | undefined {
    if (this.excludes(node)) return undefined;
    const parents = parentsOf(node);
    if (parents.length === 0) return this.admit(node, spot);
    return parents.some((parent) => this.has(parent)) ? this.admit(node, this.run.wayTo(node)) : undefined;
  }

  private admitWaiting(): void {
    for (const [node, spots] of this.waiting) {
      const index = this.indexes.get(node) ?? this.admitIfInside(node, spots[0]!);
      if (index === undefined) continue;
      this.waiting.delete(node);
      for (const spot of spots) put(spot, { node: index });
    }
  }

  private writeRecords(): void {
    const { members, records } = this;
    this.values.flush();
    while (records.length < members.length) {
      const { node, way } = members[records.length]!;
      this.owner = node;
      this.currentIndex = records.length;
      this.currentType = nodeTypes.byPrototype.get(Object.getPrototypeOf(node))!;
      const sample = this.run.sampleOf(this.currentType, way);
      records.push(this.recordWriter.write(node, sample, this.stylesFor(node, sample), way));
      this.values.flush();
      if (records.length === members.length) this.admitWaiting();
    }
  }

  private annotate(index: number): void {
    const member = this.members[index]!;
    const values = annotationsOf.get(member.node);
    if (!values?.size) return;
    this.owner = member.node;
    const annotations = this.writeAnnotations(member, values);
    if (!annotations) return;
    this.records[index]!.annotations = annotations;
    this.run.format = 2;
    this.values.flush();
  }

  private writeParents({ node, way }: Member, record: JsonObject): void {
    for (const each of parentsOf(node)) {
      const parent = this.writeParent(each, way);
      if (parent === undefined) continue;
      if (record.parent === undefined) record.parent = parent;
      else ((record.otherParents ??= []) as Json[]).push(parent);
    }
  }
}
