import { ISite } from '@adaptree/component';
import { hasAnyAdapter } from '@adaptree/component/internal';
import { directlyProvidedBy } from '@adaptree/interface';
import { withoutWatchers } from '@adaptree/schema/internal';
import { annotationDefinitions, annotationsOf } from '@adaptree/tree/internal';
import { INodeSerializer } from '../adapters.js';
import { StoredAnnotation } from '../codecs/stored-annotation.js';
import { isSameJson, setOwn, type Json, type JsonObject, type TreeFile } from '../format.js';
import { parseFile } from '../reading/text.js';
import { registerKnownTypes } from '../types/known.js';
import { layOut } from '../writing/text.js';
import { RowReader } from './row-reader.js';
import { RowRules, watchDefaultsUnlessOwned, type RowOptions } from './row-rules.js';
import { writeRow } from './row-writer.js';
import type { Rows } from './rows.js';

function isSameFile(a: TreeFile, b: TreeFile): boolean {
  return isSameJson(a.nodes, b.nodes) && isSameJson(a.objects, b.objects);
}

function storedAnnotationsOf(node: object): StoredAnnotation[] {
  return [...(annotationsOf.get(node)?.values() ?? [])].filter((each) => each instanceof StoredAnnotation);
}

/**
 * The node of a record, and whether it has changed since it was loaded. That is found by writing it, and comparing the
 * result with a baseline: what writing gives for the node as it was loaded, with its migrations and new defaults.
 */
export class LoadedRecord {
  readonly node: object;
  /** The nodes in it that were sites, those above first. The caller gives them their registries. */
  readonly sites: readonly object[];
  private readonly reader: RowReader;
  /** The baseline. Where reading can be repeated, it is made only once the node differs from the stored text. */
  private asLoaded: TreeFile | undefined = undefined;
  private isTouched = false;

  constructor(
    private readonly file: TreeFile,
    private readonly rows: Rows,
    private readonly id: string,
  ) {
    this.reader = new RowReader(file, rows, id);
    this.node = this.reader.nodes[0]!;
    this.sites = this.reader.sites;
  }

  /** The id of its type, as it is stored. */
  get type(): string {
    return this.stored.type as string;
  }

  /** The version of its type, as it is stored. */
  get version(): number {
    return (this.stored.version as number | undefined) ?? 1;
  }

  private get stored(): JsonObject {
    return this.file.nodes[0] as JsonObject;
  }

  /** Call it once the sites have their registries: from then on, what happens to the node is a change. */
  startTracking(): void {
    this.reader.nodes.forEach(watchDefaultsUnlessOwned);
    if (!this.isRepeatable()) this.asLoaded = this.write(this.rules());
  }

  /** Has the record written in today's form, even if nothing changes. */
  touch(): void {
    for (const node of this.reader.nodes) for (const annotation of storedAnnotationsOf(node)) annotation.tryToRead();
    this.isTouched = true;
  }

  /**
   * Builds the annotations that this program defines.
   * @throws DeserializationError for the first that cannot be read.
   */
  readAnnotations(): void {
    for (const annotation of this.reader.nodes.flatMap(storedAnnotationsOf)) {
      if (annotationDefinitions.has(annotation.id)) annotation.read();
    }
  }

  /** The record with all its migrations behind it, for a node that is not tracked, and whose sites have no registries. */
  inTodaysForm(): string {
    this.touch();
    return layOut(this.write(this.rules({ savesMigrations: true, sites: this.sites })));
  }

  /** The record that the node has now, unless that is the one that it had. */
  changedRecord(): string | undefined {
    const rules = this.rules();
    const now = this.write(rules);
    if (!this.isTouched && !this.reader.hasValueToKeep && this.isAsLoaded(now)) return undefined;
    return layOut(rules.outdated.length > 0 ? this.write(this.rules({ savesMigrations: true })) : now);
  }

  /** What `changedRecord` would give if the node had only been read and touched. */
  baseline(): string {
    const file = this.loadedFile();
    const [top, ...others] = file.nodes as [JsonObject, ...Json[]];
    const annotations = { ...(top.annotations as JsonObject | undefined) };
    const read = storedAnnotationsOf(this.node).filter(({ id, asRead }) => asRead && Object.hasOwn(annotations, id));
    if (read.length === 0) return layOut(file);
    for (const { id, asRead, stored } of read) {
      const { outer = [] } = annotations[id] as { outer?: Json[] };
      const outerJson = new Map(stored.outer.map((value, index) => [value, outer[index]]));
      setOwn(annotations, id, { ...asRead!.json, outer: asRead!.outer.map((value) => outerJson.get(value)) });
    }
    return layOut({ ...file, nodes: [{ ...top, annotations }, ...others] });
  }

  private isRepeatable(): boolean {
    const { reader, node, stored } = this;
    if (!reader.isRepeatable) return false;
    if (reader.nodes.some((each) => hasAnyAdapter(each, INodeSerializer, reader.registry))) return false;
    // The store may have marked the node since, as it does a root.
    const markers = directlyProvidedBy(node).filter((iface) => iface !== ISite);
    return markers.every(({ id }) => (stored.provides as string[] | undefined)?.includes(id));
  }

  private isAsLoaded(now: TreeFile): boolean {
    if (!this.asLoaded && isSameFile(now, this.file)) return true;
    return isSameFile(now, this.loadedFile());
  }

  /** The stored text is not always the baseline: it may spell a date otherwise, or use a former id of a type. */
  private loadedFile(): TreeFile {
    if (this.asLoaded) return this.asLoaded;
    const { nodes, samples, sites } = new RowReader(this.file, this.rows, this.id);
    const node = nodes[0]!;
    return (this.asLoaded = this.write(new RowRules(node, this.rows, { samples, sites }), node));
  }

  private rules(options?: RowOptions): RowRules {
    return new RowRules(this.node, this.rows, { samples: this.reader.samples, ...options });
  }

  private write(rules: RowRules, node = this.node): TreeFile {
    return withoutWatchers(() => writeRow(node, this.rows, rules));
  }
}

/**
 * Builds the node of a record, with no name, no parent and no events. A node whose class has gained a uuid gets one
 * that follows from `id`, which is the row's.
 */
export function readRecord(text: string, rows: Rows, id = ''): LoadedRecord {
  registerKnownTypes();
  return new LoadedRecord(parseFile(text), rows, id);
}
