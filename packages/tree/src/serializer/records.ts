// One node at a time, for a store that keeps each listed child in a row of its own.
import { describe, getOrCreate } from '@adaptree/interface/internal';
import { ILocation } from '@adaptree/location';
import { realLocation } from '@adaptree/location/internal';
import { defaultWatchers, type DefaultWatcher } from '../annotations/storage.js';
import { runFactory } from '../behaviors/factories.js';
import { isNodespaceKey, nodespacesOf } from '../behaviors/nodespaces.js';
import type { Link } from '../links/link.js';
import { storedIdOf, type LinkTargets } from '../links/stored-link.js';
import { ATTRS, checkStored, keyOf, MappingBase } from '../mapping/base.js';
import { suppressing } from '../mapping/events.js';
import { change } from '../structure/change.js';
import { parentsOf } from '../structure/kinship.js';
import { DeserializationError, SerializationError } from './errors.js';
import type { Graph, Json, JsonObject, Pairs } from './format.js';
import { GraphReader } from './reading/graph-reader.js';
import { parseFile } from './reading/text.js';
import { childrenStyle, entriesIn, nodespacesStyle } from './styles/mapping.js';
import type { Style } from './styles/style.js';
import { registerKnownTypes } from './types/known.js';
import { writeAnnotations } from './writing/annotation-writer.js';
import type { Member } from './writing/graph-writer.js';
import type { Run } from './writing/run.js';
import type { Sample } from './writing/sample.js';
import { fingerprintOf } from './writing/fingerprint.js';
import { TreeWriter, writeText } from './writing/tree-writer.js';
import { refusal, spellOut, type Way } from './writing/way.js';

/** What records need to know of their store. */
export interface Rows extends LinkTargets {
  /** The id of a node's row, also of one that is new. `undefined` for a node that has none and gets none. */
  idOf(node: object): string | undefined;
  /** The entries of a node's storage that are no rows. Without it, the whole storage is listed to find them. */
  entriesInRecord?(node: object): readonly [key: string, value: unknown][];
}

/** A record would hold a node that belongs to another row. */
export class RowReferenceError extends SerializationError {
  constructor(
    path: string,
    /** The node that is held. */
    readonly node: object,
  ) {
    super(path, `it is ${describe(node)}, which is stored apart from this node. Hold it through a Link.`);
  }
}

/** Whether a child gets a row of its own. The record and the store must agree on this. */
export function isRowOf(parent: object, child: unknown): child is object {
  return ILocation.providedBy(child) && child.__parent__ === parent;
}

function entriesOf(node: object): Pairs {
  return node instanceof MappingBase ? entriesIn(node.storage) : [];
}

/** Remembers how each annotation that reading made looked at first. */
class Defaults implements DefaultWatcher {
  private readonly fingerprints = new Map<string, string | undefined>();

  made(id: string, value: unknown): void {
    this.fingerprints.set(id, fingerprintOf(value));
  }

  assigned(id: string): void {
    this.fingerprints.delete(id);
  }

  isUntouched(id: string, value: unknown): boolean {
    const fingerprint = this.fingerprints.get(id);
    return fingerprint !== undefined && fingerprint === fingerprintOf(value);
  }
}

/** From the first call on, it knows which of a node's annotations are defaults that reading made. */
export function watchDefaults(node: object): Defaults {
  return getOrCreate(defaultWatchers, node, () => new Defaults()) as Defaults;
}

/** Whether `attrs` is as its factory makes it, so that it would be made the same again. */
function isUntouched(attrs: unknown, node: object): boolean {
  const { attributesFactory } = node as { attributesFactory?: unknown };
  if (!(attrs instanceof MappingBase) || typeof attributesFactory !== 'function') return false;
  const fresh = suppressing(undefined, () => runFactory(attributesFactory, 'attributesFactory')) as object;
  if (entriesOf(attrs).length !== entriesOf(fresh).length) return false;
  const fingerprint = fingerprintOf(attrs, { asNew: true });
  return fingerprint !== undefined && fingerprint === fingerprintOf(fresh, { asNew: true });
}

class RowWriter extends TreeWriter {
  constructor(
    run: Run,
    private readonly top: object,
    private readonly rows: Rows,
  ) {
    super(run, false);
  }

  override excludes(node: object): boolean {
    const { top } = this;
    if (super.excludes(node)) return true;
    if (!(top instanceof MappingBase) || parentsOf(node)[0] !== top) return false;
    const key = top[keyOf](node);
    return key !== undefined && !(isNodespaceKey(key) && nodespacesOf.get(top)?.get(key) === node);
  }

  protected override complete(): Graph {
    const graph = super.complete();
    // The name is the row's, so that a renaming changes no record.
    delete this.records[0]!.name;
    for (const node of this.indexes.keys()) watchDefaults(node);
    return graph;
  }

  protected override stylesFor(node: object, sample: Sample): readonly Style[] {
    return sample.styles.map((style): Style => {
      if (style === nodespacesStyle) return { ...style, save: () => ({ nodespaces: this.changedNodespaces(node) }) };
      if (style !== childrenStyle || node !== this.top) return style;
      return { ...style, check: undefined, save: () => ({ children: this.entriesInRecord(node as MappingBase) }) };
    });
  }

  protected override writeOutsider(node: object, way: Way): Json {
    throw new RowReferenceError(spellOut(way), node);
  }

  protected override writeLink(link: Link, owner: object, way: Way): Json {
    const id = storedIdOf(link, this.rows);
    return id === undefined ? super.writeLink(link, owner, way) : { link: id };
  }

  protected override idOfOutsider(target: object, way: Way): Json {
    const id = this.rows.idOf(target);
    if (id !== undefined) return id;
    const advice = 'Link to a node that this store lists as a child, or to one inside the same node.';
    throw refusal(way, `it is a link to ${describe(target)}, which has no row. ${advice}`);
  }

  protected override writeAnnotations(member: Member, values: ReadonlyMap<string, unknown>): JsonObject | undefined {
    const defaults = watchDefaults(member.node);
    const changed = [...values].filter(([id, value]) => !defaults.isUntouched(id, value));
    return writeAnnotations(this, member, changed);
  }

  private entriesInRecord(node: MappingBase): Pairs {
    const given = this.rows.entriesInRecord?.(node);
    const entries = given ? [...given] : entriesOf(node).filter(([, child]) => !isRowOf(node, child));
    for (const [key, child] of entries) node[checkStored](key, child);
    return entries;
  }

  private changedNodespaces(node: object): Pairs {
    const spaces = new Map(nodespacesOf.get(node));
    const attrs = spaces.get(ATTRS) as object;
    if (!this.run.shared.has(attrs) && isUntouched(attrs, node)) {
      this.run.leftOut.add(attrs);
      spaces.delete(ATTRS);
    }
    return [...spaces];
  }
}

/**
 * The record of one node: a text as `serialize` writes it, without the node's name and without the children that are
 * rows. The same state gives the same text.
 * @throws RowReferenceError if it holds another row's node other than through a link.
 */
export function writeRecord(node: object, rows: Rows): string {
  registerKnownTypes();
  const top = realLocation(node);
  return writeText([top], (run) => new RowWriter(run, top, rows));
}

/**
 * Builds the node of a record, with no name, no parent and no events. `sites` are the nodes in it that were sites,
 * those above first. The caller gives them their registries.
 */
export function readRecord(text: string, rows: LinkTargets): { node: object; sites: object[] } {
  registerKnownTypes();
  const file = parseFile(text);
  const read = (): GraphReader => {
    const reader = new GraphReader(file, { format: file.format, targets: rows });
    if (file.list || reader.hasParent(0)) throw new DeserializationError('', 'it is not the record of one node.');
    reader.finish([0]);
    return reader;
  };
  const { nodes, sites } = change(() => suppressing(undefined, read));
  for (const node of nodes) watchDefaults(node);
  return { node: nodes[0]!, sites };
}
