import { describe } from '@adaptree/interface/internal';
import { isProxy } from '@adaptree/location';
import { realLocation } from '@adaptree/location/internal';
import type { Link } from '@adaptree/tree';
import { parentsOf } from '@adaptree/tree/internal';
import type { Json, JsonObject, Pairs, TreeFile } from '../format.js';
import { nodeTypes } from '../registry.js';
import { builtInName } from '../types/built-ins.js';
import { writeAnnotations } from './annotation-writer.js';
import { GraphWriter, type Member } from './graph-writer.js';
import { Run, type RowWriting } from './run.js';
import { unknownClass } from './value-writer.js';
import { refusal, type Path } from '../path.js';

function ancestorsOf(nodes: readonly object[]): Set<object> {
  const ancestors = new Set(nodes.flatMap(parentsOf));
  for (const ancestor of ancestors) for (const parent of parentsOf(ancestor)) ancestors.add(parent);
  return ancestors;
}

/** Writes the graph of a whole text: the tops of its run, and all below them. */
export class TreeWriter extends GraphWriter {
  private above: ReadonlySet<object> | undefined = undefined;

  constructor(
    run: Run,
    private readonly isList: boolean,
  ) {
    super(run);
  }

  write(): TreeFile {
    const indexes = this.run.tops.map((top) => this.indexes.get(top) ?? this.admitTop(top));
    const { nodes, objects } = this.complete();
    if (this.isList) return { format: 2, nodes, objects, list: indexes };
    return { format: this.run.format, nodes, objects, list: undefined };
  }

  excludes(node: object): boolean {
    // Most nodes of a record are children of its top, which spares the climb.
    if (!this.above && !this.isList && parentsOf(node)[0] === this.run.tops[0]) return false;
    this.above ??= ancestorsOf(this.run.tops);
    // In a list, what is above one member may be below another.
    return this.above.has(node) && (!this.isList || parentsOf(node).length === 0);
  }

  borrow(): undefined {
    return undefined;
  }

  protected writeOutsider(node: object, path: Path): Json {
    if (this.run.willShare(node)) return null;
    throw refusal(path, `it is ${describe(node)}, which is outside the tree. Store its path or uuid instead.`);
  }

  protected writeLink(link: Link, owner: object, path: Path): Json {
    const target = realLocation(link.target);
    if (target === null || this.run.hasLeft(target, owner)) return { link: null };
    if (isProxy(target)) throw refusal(path, 'it is a link to a LocationProxy. Link to getProxiedObject() of it.');
    const index = this.indexes.get(target);
    if (index !== undefined) return { link: index };
    if (this.run.willShare(target) || this.run.wasLetGo(target)) return { link: null };
    return { link: this.idOfOutsider(target, path) };
  }

  protected idOfOutsider(target: object, path: Path): Json {
    const advice = 'Save a node that holds both, or both as a list.';
    throw refusal(path, `it is a link to ${describe(target)}, which is outside the tree that is saved. ${advice}`);
  }

  protected writeAnnotations(member: Member, values: Pairs): JsonObject {
    return writeAnnotations(this, member, values);
  }

  private admitTop(top: object): number {
    const path = this.run.pathTo(top);
    if (isProxy(top)) throw refusal(path, 'it is a LocationProxy. Store getProxiedObject() of it.');
    if (nodeTypes.byPrototype.has(Object.getPrototypeOf(top))) return this.admit(top, path);
    throw builtInName(top) ? refusal(path, `${describe(top)} is no node.`) : unknownClass(top, path);
  }
}

/** What an attempt found to be needed in more than one place after all. */
function newlyShared({ toShare, leftOut, row, nodesInAnnotations }: Run, writer: TreeWriter): object[] {
  const isWritten = (object: object): unknown => writer.has(object) || (row && nodesInAnnotations?.has(object));
  return [...(toShare ?? []), ...[...(leftOut ?? [])].filter(isWritten)];
}

/** Writes all of a text. In a rare case that takes a second attempt. */
export function writeFile(tops: readonly object[], writerFor: (run: Run) => TreeWriter, row?: RowWriting): TreeFile {
  let shared: Set<object> | undefined;
  for (;;) {
    const run = new Run(tops, row, shared);
    const writer = writerFor(run);
    const file = writer.write();
    const found = run.toShare || run.leftOut ? newlyShared(run, writer) : [];
    if (found.length === 0) return file;
    shared = new Set([...run.shared, ...found]);
  }
}
