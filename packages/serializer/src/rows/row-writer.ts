import { describe } from '@adaptree/interface/internal';
import { isProxy } from '@adaptree/location';
import { realLocation } from '@adaptree/location/internal';
import type { Link } from '@adaptree/tree';
import { isNodespaceKey, keyOf, MappingBase, nodespacesOf, parentsOf, storedIdOf } from '@adaptree/tree/internal';
import { UnknownValueError } from '../errors.js';
import type { Graph, Json, TreeFile } from '../format.js';
import { formatPath, refusal, type Path } from '../path.js';
import { registerKnownTypes } from '../types/known.js';
import type { Run } from '../writing/run.js';
import { layOut } from '../writing/text.js';
import { TreeWriter, writeFile } from '../writing/tree-writer.js';
import { RowRules } from './row-rules.js';
import { RowReferenceError, type Rows } from './rows.js';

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
    // The name is the row's, so that a renaming changes no record. Deleting a key would make the record a slow object.
    Object.assign(this.records[0]!, { name: undefined });
    return graph;
  }

  protected override writeOutsider(node: object, path: Path): Json {
    if (this.run.willShare(node)) return null;
    throw new RowReferenceError(formatPath(path), node);
  }

  protected override writeLink(link: Link, owner: object, path: Path): Json {
    const id = storedIdOf(link, this.rows) ?? this.idOfOtherRow(link);
    return id === undefined ? super.writeLink(link, owner, path) : { link: id };
  }

  /** Also of one in the trash, which may come back. Asking the store first spares each link a climb to the root. */
  private idOfOtherRow(link: Link): string | undefined {
    const target = realLocation(link.target);
    return target && !isProxy(target) && !this.indexes.has(target) ? this.rows.idOf(target) : undefined;
  }

  protected override idOfOutsider(target: object, path: Path): Json {
    const advice = 'Link to a node that this store lists as a child, or to one inside the same node.';
    throw refusal(path, `it is a link to ${describe(target)}, which has no row. ${advice}`);
  }
}

/**
 * An object that was made outside its site holds the services of the store's registry, where an instance that is made in
 * the site has others. So before a refusal stands, it is compared with an instance from there.
 */
export function writeRow(node: object, rows: Rows, rules: RowRules): TreeFile {
  const write = (): TreeFile => writeFile([node], (run) => new RowWriter(run, node, rows), rules);
  try {
    return write();
  } catch (error) {
    if (!(error instanceof UnknownValueError) || !rows.registry) throw error;
    rules.sampleRegistry = rows.registry;
    try {
      return write();
    } catch {
      throw error;
    }
  }
}

/**
 * The record of one node: a text as `serialize` writes it, without the node's name, its lists of permissions and the
 * children that are rows. The same state gives the same text.
 * @throws RowReferenceError if it holds another row's node other than through a link.
 */
export function writeRecord(node: object, rows: Rows): string {
  registerKnownTypes();
  const top = realLocation(node);
  return layOut(writeRow(top, rows, new RowRules(top, rows, {})));
}
