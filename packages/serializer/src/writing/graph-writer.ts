import { getOrCreate } from '@adaptree/interface/internal';
import { realLocation } from '@adaptree/location/internal';
import type { Link } from '@adaptree/tree';
import { parentsOf } from '@adaptree/tree/internal';
import type { Graph, Json, JsonObject, Pairs } from '../format.js';
import type { NodeType } from '../registry.js';
import { RecordWriter } from './record.js';
import type { Run } from './run.js';
import { put, ValueWriter, type Position, type ValueHost } from './value-writer.js';
import type { Path } from '../path.js';

/** A node that has, or will get, a record. */
export interface Member {
  readonly node: object;
  readonly path: Path;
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
  private readonly members: RecordWriter[] = [];
  /** References to nodes whose parents have not been reached yet, by the node. */
  private waiting: Map<object, Position[]> | undefined = undefined;
  private readonly links: { link: Link; position: Position; owner: object }[] = [];

  constructor(readonly run: Run) {
    this.values = new ValueWriter(run, this);
  }

  /** Whether a node stays out of this graph, even if its parent is in it or it has none. */
  abstract excludes(node: object): boolean;
  protected abstract writeOutsider(node: object, path: Path): Json;
  protected abstract writeLink(link: Link, owner: object, path: Path): Json;
  protected abstract writeAnnotations(member: Member, values: Pairs): JsonObject;
  abstract borrow(object: object, position: Position): Json | undefined;

  /** Whether the object has been written here, or in a graph around this one. */
  has(object: object): boolean {
    return this.indexes.has(object) || this.values.has(object);
  }

  protected writeParent(parent: object, _path: Path): Json | undefined {
    return this.indexes.get(parent);
  }

  referTo(seen: object, position: Position): void {
    const node = realLocation(seen);
    const index = this.indexes.get(node) ?? this.admitIfInside(node, position);
    if (index === undefined)
      getOrCreate((this.waiting ??= new Map<object, Position[]>()), node, () => []).push(position);
    else put(position, { node: index });
  }

  addLink(link: Link, position: Position): void {
    this.run.format = 2;
    this.links.push({ link, position, owner: this.owner! });
  }

  /** Gives a node a record, whatever its parents are. */
  protected admit(node: object, path: Path): number {
    const index = this.members.push(new RecordWriter(node, path, this.run, this.values)) - 1;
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

    for (const [node, positions] of this.waiting ?? []) {
      for (const position of positions) put(position, this.writeOutsider(node, position));
    }
    for (const { link, position, owner } of this.links) put(position, this.writeLink(link, owner, position));
    members.forEach((member, index) => this.writeParents(member, records[index]!));
    return { nodes: records, objects: this.values.objects };
  }

  private admitIfInside(node: object, position: Position): number | undefined {
    if (this.excludes(node)) return undefined;
    const parents = parentsOf(node);
    if (parents.length === 0) return this.admit(node, position);
    return parents.some((parent) => this.has(parent)) ? this.admit(node, this.run.pathTo(node)) : undefined;
  }

  private admitWaiting(): void {
    if (!this.waiting) return;
    for (const [node, positions] of this.waiting) {
      const index = this.indexes.get(node) ?? this.admitIfInside(node, positions[0]!);
      if (index === undefined) continue;
      this.waiting.delete(node);
      for (const position of positions) put(position, { node: index });
    }
  }

  private writeRecords(): void {
    const { members, records } = this;
    this.values.flush();
    while (records.length < members.length) {
      const writer = members[records.length]!;
      this.owner = writer.node;
      this.currentIndex = records.length;
      this.currentType = writer.sample.type;
      records.push(writer.write());
      this.values.flush();
      if (records.length === members.length) this.admitWaiting();
    }
  }

  private annotate(index: number): void {
    const writer = this.members[index]!;
    const values = writer.annotations();
    if (!values) return;
    this.owner = writer.node;
    this.records[index]!.annotations = this.writeAnnotations(writer, values);
    this.run.format = 2;
    this.values.flush();
  }

  private writeParents({ node, path }: Member, record: JsonObject): void {
    for (const each of parentsOf(node)) {
      const parent = this.writeParent(each, path);
      if (parent === undefined) continue;
      if (record.parent === undefined) record.parent = parent;
      else ((record.otherParents ??= []) as Json[]).push(parent);
    }
  }
}
