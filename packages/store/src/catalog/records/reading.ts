// `value` sees a copy that is built from the record alone. So a commit, a build and a check all find the same.
import { describe } from '@adaptree/interface/internal';
import { idInLink, install, readRecord } from '@adaptree/serializer/contract';
import { NotLoadedError, StoreError } from '../../errors.js';
import { LoadedTree, type TreeHost } from '../../nodes/loaded-tree.js';
import { LoadedRow } from '../../nodes/row.js';
import type { Site } from '../../nodes/scopes.js';
import type { NodeRow } from '../../tables/format.js';
import type { IdOfTarget, IndexDefinition } from '../model/definition.js';
import type { Scalar } from '../values/entries.js';

const ONLY_ITS_OWN =
  "Its value may read the node's own record and its name: no parent, child, link's target or list of permissions.";

function refusal(): Error {
  return new StoreError(ONLY_ITS_OWN);
}

/** What is read on first use, such as an annotation, is read in the node's site, to which no parent leads. */
class TreeOfOneRecord extends LoadedTree {
  constructor(
    host: TreeHost,
    private readonly site: Site | undefined,
  ) {
    super('copy', host);
  }

  override inSiteOf<T>(_node: object, fn: () => T): T {
    return this.scopes.run(this.site, fn);
  }
}

/** The state of a row that is to be indexed. */
export interface RowState extends Pick<NodeRow, 'id' | 'name' | 'record'> {
  /** The node above it, which may spell its name. Only the root has none. */
  readonly parent: object | undefined;
  /** The nearest above it. */
  readonly site: Site | undefined;
}

export class RecordReading {
  readonly isSite: boolean;
  private readonly node: object;
  private readonly id: string;
  private mayReadParent = false;
  private hasAskedForParent = false;

  /** User code. It throws if the record cannot be read. */
  constructor(
    private readonly host: TreeHost,
    { id, name, record: text, parent, site }: RowState,
  ) {
    const tree = new TreeOfOneRecord(host, site);
    const record = tree.scopes.run(site, () => readRecord(text, tree, id));
    const stored: NodeRow = { id, parent: null, name, position: 0, revision: 0, value_positions: null, record: text };
    const row = new LoadedRow(tree, stored, undefined, record);
    install(row, { parent, key: row.storedKey, valuePositions: [], acls: undefined, refusal });
    const get = (): object | null => {
      if (this.mayReadParent) return parent ?? null;
      this.hasAskedForParent = true;
      throw refusal();
    };
    this.node = Object.defineProperty(record.node, '__parent__', { get });
    this.isSite = record.sites.includes(this.node);
    this.id = id;
  }

  /** `undefined` for a node of another type. It throws for a bad value. */
  scalarsOf(index: IndexDefinition): Scalar[] | undefined {
    this.hasAskedForParent = false;
    try {
      return this.evaluate(index);
    } catch (error) {
      if (!this.hasAskedForParent) throw error;
    }
    // The tree itself looks upwards when it makes `attrs` or a default on first use. After that, only `value` would.
    this.mayReadParent = true;
    try {
      this.evaluate(index);
    } catch {
      // The run that counts tells what is wrong.
    }
    this.mayReadParent = false;
    return this.evaluate(index);
  }

  private evaluate(index: IndexDefinition): Scalar[] | undefined {
    const idOfTarget: IdOfTarget = (link) => idInLink(link) ?? (link.target === this.node ? this.id : undefined);
    return this.host.run(() => index.scalarsOf(this.node, idOfTarget));
  }
}

/** `what` names the node. */
export function badValue(index: IndexDefinition, what: string, cause: unknown, outcome: string): StoreError {
  const said = typeof (cause as Error | null)?.message === 'string' ? (cause as Error).message : describe(cause);
  const reason = cause instanceof NotLoadedError ? ONLY_ITS_OWN : said.replace(/(?<![.?!])$/, '.');
  return new StoreError(`The index ${describe(index.id)} cannot take ${what}. ${reason} ${outcome}`, { cause });
}
