import { describe } from '@adaptree/interface/internal';
import { isProxy } from '@adaptree/location';
import { realLocation } from '@adaptree/location/internal';
import type { Link } from '../../links/link.js';
import { parentsOf } from '../../structure/kinship.js';
import type { Json, JsonObject } from '../format.js';
import { nodeTypes } from '../registry.js';
import { builtInName } from '../types/built-ins.js';
import { writeAnnotations } from './annotation-writer.js';
import { GraphWriter, type Member } from './graph-writer.js';
import { Run } from './run.js';
import { layOut } from './text.js';
import { unknownClass } from './value-writer.js';
import { refusal, type Way } from './way.js';

function ancestorsOf(nodes: readonly object[]): Set<object> {
  const ancestors = new Set(nodes.flatMap(parentsOf));
  for (const ancestor of ancestors) for (const parent of parentsOf(ancestor)) ancestors.add(parent);
  return ancestors;
}

/** Writes the graph of a whole text: the tops of its run, and all below them. */
export class TreeWriter extends GraphWriter {
  private readonly above: ReadonlySet<object>;

  constructor(
    run: Run,
    private readonly isList: boolean,
  ) {
    super(run);
    this.above = ancestorsOf(run.tops);
  }

  write(): string {
    const indexes = this.run.tops.map((top) => this.indexes.get(top) ?? this.admitTop(top));
    const graph = this.complete();
    return layOut(graph, this.run.format, this.isList ? indexes : undefined);
  }

  excludes(node: object): boolean {
    // In a list, what is above one member may be below another.
    return this.above.has(node) && (!this.isList || parentsOf(node).length === 0);
  }

  borrow(): undefined {
    return undefined;
  }

  protected writeOutsider(node: object, way: Way): Json {
    if (this.run.willShare(node)) return null;
    throw refusal(way, `it is ${describe(node)}, which is outside the tree. Store its path or uuid instead.`);
  }

  protected writeLink(link: Link, owner: object, way: Way): Json {
    const target = realLocation(link.target);
    if (target === null || this.run.hasLeft(target, owner)) return { link: null };
    if (isProxy(target)) throw refusal(way, 'it is a link to a LocationProxy. Link to getProxiedObject() of it.');
    const index = this.indexes.get(target);
    if (index !== undefined) return { link: index };
    if (this.run.willShare(target) || this.run.wasLetGo(target)) return { link: null };
    return { link: this.idOfOutsider(target, way) };
  }

  protected idOfOutsider(target: object, way: Way): Json {
    const advice = 'Save a node that holds both, or both as a list.';
    throw refusal(way, `it is a link to ${describe(target)}, which is outside the tree that is saved. ${advice}`);
  }

  protected writeAnnotations(member: Member, values: ReadonlyMap<string, unknown>): JsonObject | undefined {
    return writeAnnotations(this, member, values);
  }

  private admitTop(top: object): number {
    const way = this.run.wayTo(top);
    if (isProxy(top)) throw refusal(way, 'it is a LocationProxy. Store getProxiedObject() of it.');
    if (nodeTypes.byPrototype.has(Object.getPrototypeOf(top))) return this.admit(top, way);
    throw builtInName(top) ? refusal(way, `${describe(top)} is no node.`) : unknownClass(top, way);
  }
}

/** Writes a text. That takes a second attempt in the rare case that the first finds an object to be shared after all. */
export function writeText(tops: readonly object[], writerFor: (run: Run) => TreeWriter): string {
  const shared = new Set<object>();
  for (;;) {
    const run = new Run(tops, shared);
    const writer = writerFor(run);
    const text = writer.write();
    const found = [...run.toShare, ...[...run.leftOut].filter((object) => writer.has(object))];
    if (found.length === 0) return text;
    for (const object of found) shared.add(object);
  }
}
