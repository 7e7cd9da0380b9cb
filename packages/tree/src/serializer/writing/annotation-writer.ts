import { getOrCreate } from '@adaptree/interface/internal';
import { realLocation } from '@adaptree/location/internal';
import type { Link } from '../../links/link.js';
import { loadedTargetOf } from '../../links/stored-link.js';
import type { Json, JsonObject } from '../format.js';
import { StoredAnnotation } from '../reading/stored-annotation.js';
import { GraphWriter, type Member } from './graph-writer.js';
import type { Spot } from './value-writer.js';
import { refusal, type Way } from './way.js';

/** Objects in annotations may have annotations too. Each level takes stack, here and in a JSON library. */
const MOST_LEVELS = 32;

type Borrowed = [value: unknown, way: Pick<Spot, 'from' | 'step'>];

/** The annotations of a node in `graph`, in the order of their ids. */
export function writeAnnotations(
  graph: GraphWriter,
  { node, way }: Member,
  values: Iterable<[string, unknown]>,
): JsonObject | undefined {
  const sorted = [...values].sort(([a], [b]) => (a < b ? -1 : 1));
  if (sorted.length === 0) return undefined;
  const annotations: JsonObject = Object.create(null);
  for (const [id, value] of sorted) {
    const spot = { holder: annotations, key: id, from: { from: way, step: 'annotations' }, step: id };
    const { json, outer } = new AnnotationWriter(graph, node).write(value, spot);
    if (outer.length > 0) {
      const holder: Json[] = (json.outer = []);
      outer.forEach(([item, { from, step }], key) => graph.values.add(item, { holder, key, from, step }));
    }
    annotations[id] = json;
  }
  return annotations;
}

/**
 * Writes one annotation as a graph of its own, which a program without its plugin can carry along unread.
 * What it needs of the tree is listed beside it, where that program can keep it up to date.
 */
export class AnnotationWriter extends GraphWriter {
  private readonly outer: Borrowed[] = [];
  private readonly outerIndexes = new Map<object, number>();
  private readonly level: number;

  constructor(
    private readonly around: GraphWriter,
    holder: object,
  ) {
    super(around.run);
    this.owner = holder;
    this.level = around instanceof AnnotationWriter ? around.level + 1 : 1;
  }

  get needsRegistrations(): boolean {
    return this.records.length > 0 || this.values.needsRegistrations;
  }

  write(value: unknown, spot: Spot): { json: JsonObject; outer: Borrowed[] } {
    if (value instanceof StoredAnnotation) {
      return { json: JSON.parse(value.text), outer: value.outer.map((item) => [item, spot]) };
    }
    if (this.level > MOST_LEVELS) throw refusal(spot, `annotations are nested more than ${MOST_LEVELS} levels deep.`);
    const json: JsonObject = {};
    this.values.add(value, { ...spot, holder: json, key: 'value' });
    const { nodes, objects } = this.complete();
    if (nodes.length > 0) json.nodes = [...nodes];
    if (objects.length > 0) json.objects = [...objects];
    return { json, outer: this.outer };
  }

  override has(object: object): boolean {
    return super.has(object) || this.around.has(object);
  }

  excludes(node: object): boolean {
    return this.run.shared.has(node) || this.around.has(node) || this.around.excludes(node);
  }

  protected override admit(node: object, way: Way): number {
    this.run.nodesInAnnotations.set(node, this.indexes);
    return super.admit(node, way);
  }

  borrow(object: object, spot: Spot): Json | undefined {
    const { shared, inAnnotations } = this.run;
    if (shared.has(object) || this.around.has(object)) return this.writeOutsider(object, spot);
    // Two annotations can share only what the tree holds for them, and the tree must stay readable for all.
    const first = inAnnotations.get(object);
    if (!first) inAnnotations.set(object, this);
    if (!first || first.needsRegistrations) return undefined;
    this.run.toShare.add(object);
    return this.writeOutsider(object, spot);
  }

  protected writeOutsider(object: object, way: Way): Json {
    const place = 'from' in way ? way : { from: way, step: '__parent__' };
    return { outer: getOrCreate(this.outerIndexes, object, () => this.outer.push([object, place]) - 1) };
  }

  protected writeLink(link: Link, _owner: object, way: Way): Json {
    const index = this.indexes.get(realLocation(loadedTargetOf(link))!);
    return index === undefined ? this.writeOutsider(link, way) : { link: index };
  }

  protected override writeParent(parent: object, way: Way): Json | undefined {
    return this.indexes.get(parent) ?? (this.around.has(parent) ? this.writeOutsider(parent, way) : undefined);
  }

  protected writeAnnotations(member: Member, values: ReadonlyMap<string, unknown>): JsonObject | undefined {
    return writeAnnotations(this, member, values);
  }
}
