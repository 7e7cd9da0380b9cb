// Which nodes are hidden. Every call and every member of a node gets its answer here.
import { Ascent, parentOf } from '@adaptree/component/internal';
import { getOrCreate, isObject } from '@adaptree/interface/internal';
import type { Level } from '@adaptree/security/internal';
import { aclsOf, type NodeAcls } from '@adaptree/serializer/contract';
import { levelBelow } from '../permissions/levels.js';
import type { Viewer } from '../permissions/viewer.js';
import { rowAround, type LoadedRow, type TreeOfRows } from './row.js';

/** Where a child has its lists: a value has those of the node that holds it. */
export function bearerOf(parent: object, child: unknown): object {
  return isObject(child) && parentOf(child) === parent ? child : parent;
}

/** One look at a tree. It remembers what it has found, so it must not be kept while other code runs. */
export class Look {
  private readonly levels = new Map<unknown, Level | undefined>();
  private readonly answers = new Map<Level | undefined, boolean>();

  constructor(
    private readonly tree: TreeOfRows,
    private readonly viewer: Viewer,
  ) {}

  /** A new node outside the tree is the caller's own. */
  sees(node: object): boolean {
    const isOwn = !rowAround(node)?.isStored && !this.tree.contains(node);
    return isOwn || this.seesAt(this.levelAt(node));
  }

  seesAt(level: Level | undefined): boolean {
    return getOrCreate(this.answers, level, () => this.viewer.mayViewAt(level));
  }

  /** In its stored place, and by the stored lists. */
  sawAsStored(row: LoadedRow): boolean {
    return this.seesAt(storedLevelOf(row.node, ({ acls }) => acls));
  }

  /** For a child that is not loaded. */
  seesRow(above: Level | undefined, acls: NodeAcls, id: string): boolean {
    return this.seesAt(levelBelow(above, acls, id));
  }

  /** A node that has been taken out of the tree is judged where it was stored, or its handlers could not read it. */
  levelAt(node: object): Level | undefined {
    const way: object[] = [];
    const up = new Ascent(node);
    for (; up.node !== null && !this.levels.has(up.node); up.step()) way.push(up.node as object);
    if (up.node === null && way.at(-1) !== this.tree.root!.node) return storedLevelOf(node, (row) => aclsOf(row.node));
    let level = this.levels.get(up.node);
    for (const each of way.reverse()) {
      level = levelBelow(level, aclsOf(each), each);
      this.levels.set(each, level);
    }
    return level;
  }
}

function storedLevelOf(node: object, aclsAt: (row: LoadedRow) => NodeAcls): Level | undefined {
  const row = rowAround(node);
  const way: LoadedRow[] = [];
  for (let each = row?.isStored ? row : undefined; each; each = each.storedParent) way.push(each);
  return way.reduceRight((above: Level | undefined, each) => levelBelow(above, aclsAt(each), each.node), undefined);
}
