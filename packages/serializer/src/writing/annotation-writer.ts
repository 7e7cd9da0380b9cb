import { getOrCreate } from '@adaptree/interface/internal';
import { realLocation } from '@adaptree/location/internal';
import type { Link } from '@adaptree/tree';
import { annotationDefinitions, loadedTargetOf, VERSION_PREFIX } from '@adaptree/tree/internal';
import { StoredAnnotation, type AnnotationGraph } from '../codecs/stored-annotation.js';
import { setOwn, type Json, type JsonObject, type Pairs } from '../format.js';
import { refusal, type Path } from '../path.js';
import { GraphWriter, type Member } from './graph-writer.js';
import type { Position } from './value-writer.js';

/** Objects in annotations may have annotations too. Each level takes stack, here and in a JSON library. */
const MOST_LEVELS = 32;

type Origin = Pick<Position, 'from' | 'step'>;

/** What an annotation's writer asks of the graph around it. */
type Around = Pick<GraphWriter, 'run' | 'has' | 'excludes'>;

/** The graph of an annotation, and how each of its outer values was reached. */
interface Written extends AnnotationGraph {
  readonly origins?: readonly Origin[];
}

function graphOf(around: Around, node: object, [id, value]: Pairs[number], origin: Origin): Written {
  if (!(value instanceof StoredAnnotation)) return new AnnotationWriter(around, node).write(id, value, origin);
  if (!value.isRead) return value.stored;
  const written = new AnnotationWriter(around, node, value.stored.outer).write(id, value.read(), origin);
  return around.run.row?.keepsStored(value, written) ? value.stored : written;
}

/** The annotations of a node in `graph`, in the order of their ids. */
export function writeAnnotations(graph: GraphWriter, { node, path }: Member, values: Pairs): JsonObject {
  const annotations: JsonObject = {};
  for (const pair of values.sort(([a], [b]) => (a < b ? -1 : 1))) {
    const [id] = pair;
    const origin = { from: { from: path, step: 'annotations' }, step: id };
    const { json, outer, origins, version } = graphOf(graph, node, pair, origin);
    const container: Json[] = [];
    outer.forEach((item, key) => graph.values.add(item, { container, key, ...(origins?.[key] ?? origin) }));
    setOwn(annotations, id, outer.length > 0 ? { ...json, outer: container } : json);
    // Beside it and not in it, where a reader of format 2 that knows no versions carries it along.
    if (version > 1) annotations[VERSION_PREFIX + id] = { value: version };
  }
  return annotations;
}

/**
 * Writes one annotation as a graph of its own, which a program without its plugin can carry along unread.
 * What it needs of the tree is listed beside it, where that program can keep it up to date.
 */
export class AnnotationWriter extends GraphWriter {
  private readonly origins: Origin[] = [];
  private readonly outerIndexes = new Map<object, number>();
  private readonly formerOuter: ReadonlySet<unknown>;
  private readonly level: number;

  /** What was outer when it was read stays so, as an annotation that is still unread may share it. */
  constructor(
    private readonly around: Around,
    node: object,
    formerOuter: readonly unknown[] = [],
  ) {
    super(around.run);
    this.owner = node;
    this.formerOuter = new Set(formerOuter);
    this.level = around instanceof AnnotationWriter ? around.level + 1 : 1;
  }

  get needsRegistrations(): boolean {
    return this.records.length > 0 || this.values.needsRegistrations;
  }

  write(id: string, value: unknown, origin: Origin): Written {
    if (this.level > MOST_LEVELS) throw refusal(origin, `annotations are nested more than ${MOST_LEVELS} levels deep.`);
    const json: JsonObject = {};
    this.values.add(value, { ...origin, container: json, key: 'value' });
    const { nodes, objects } = this.complete();
    if (nodes.length > 0) json.nodes = [...nodes];
    if (objects.length > 0) json.objects = [...objects];
    const version = annotationDefinitions.get(id)?.version ?? 1;
    return { json, outer: [...this.outerIndexes.keys()], origins: this.origins, version };
  }

  override has(object: object): boolean {
    return super.has(object) || this.isOuter(object);
  }

  excludes(node: object): boolean {
    return this.run.shared.has(node) || this.isOuter(node) || this.around.excludes(node);
  }

  protected override admit(node: object, path: Path): number {
    (this.run.nodesInAnnotations ??= new Map()).set(node, this.indexes);
    return super.admit(node, path);
  }

  borrow(object: object, position: Position): Json | undefined {
    const { run } = this;
    if (run.shared.has(object) || this.isOuter(object)) return this.writeOutsider(object, position);
    // Two annotations can share only what the tree holds for them, and the tree must stay readable for all.
    const first = run.inAnnotations?.get(object);
    if (!first) (run.inAnnotations ??= new Map()).set(object, this);
    if (!first || first.needsRegistrations) return undefined;
    run.share(object);
    return this.writeOutsider(object, position);
  }

  private isOuter(object: object): boolean {
    return this.formerOuter.has(object) || this.around.has(object);
  }

  protected writeOutsider(object: object, path: Path): Json {
    const origin = 'from' in path ? { from: path.from, step: path.step } : { from: path, step: '__parent__' };
    return { outer: getOrCreate(this.outerIndexes, object, () => this.origins.push(origin) - 1) };
  }

  protected writeLink(link: Link, _owner: object, path: Path): Json {
    const index = this.indexes.get(realLocation(loadedTargetOf(link))!);
    return index === undefined ? this.writeOutsider(link, path) : { link: index };
  }

  protected override writeParent(parent: object, path: Path): Json | undefined {
    return this.indexes.get(parent) ?? (this.isOuter(parent) ? this.writeOutsider(parent, path) : undefined);
  }

  protected writeAnnotations(member: Member, values: Pairs): JsonObject {
    return writeAnnotations(this, member, values);
  }
}
