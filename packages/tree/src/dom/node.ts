import { classImplements } from '@adaptree/interface';
import { badArgument, checkString, describe, isObject, unwrap } from '@adaptree/interface/internal';
import { IRoot } from '@adaptree/location';
import { IndexError, UnsupportedOperationError } from '../errors.js';
import { childLists, listParentsOf } from '../structure/child-list.js';
import { refuseCycle, release } from '../structure/kinship.js';
import { baseNameOf, baseNames, childAtSegment, childrenOf, ListNode, listOf } from '../structure/list-node.js';
import { clamp, fromStart } from '../structure/positions.js';
import { Slot } from '../structure/slot.js';
import { ancestryOf } from './ancestry.js';
import { inDocumentOrder, insertAll, kinds, remove, replaceAll } from './editing.js';
import type { Element } from './element.js';
import { sliceIndexes, type SliceBound } from './slices.js';

/** What can be inserted: a node, a fragment for its children, or a string for a `Text`. */
export type Content = Node | string;

/**
 * A node of a document, and the base class of them all. An inserted node leaves its old parent, and a fragment gives
 * up its children. Positions follow Python's rules: a negative one counts from the end.
 */
export class Node extends ListNode {
  constructor(nodeName: string = '#node') {
    super();
    if (!checkString(nodeName, 'The name of a node')) throw badArgument('The name of a node', 'non-empty', nodeName);
    baseNames.set(this, nodeName);
  }

  /** An element's tag, or `#text`, `#document` or `#document-fragment`. */
  get nodeName(): string {
    return baseNameOf(this);
  }

  /** The document that it is in, or `null`. A document's is itself. */
  get ownerDocument(): Document | null {
    const { top } = ancestryOf(this);
    return top instanceof Document ? top : null;
  }

  /** The node that holds it, or `null`. */
  get parentNode(): Node | null {
    return (listParentsOf(this)[0] as Node | undefined) ?? null;
  }

  /** Its position among its siblings, or `null` without a parent. */
  get nodeIndex(): number | null {
    return this.parentNode && listOf(this.parentNode).indexOf(this);
  }

  /** How many ancestors it has. */
  get nodeLevel(): number {
    return ancestryOf(this).level;
  }

  /** An element's position among the elements of its parent. Otherwise `null`. */
  get elementIndex(): number | null {
    return kinds.get(this) === 'element' && this.parentNode ? elementsAround(this).before : null;
  }

  /** The node before it in its parent, or `null`. */
  get previousSibling(): Node | null {
    return this.parentNode && (listOf<Node>(this.parentNode).at(this.nodeIndex! - 1) ?? null);
  }

  /** The node after it in its parent, or `null`. */
  get nextSibling(): Node | null {
    return this.parentNode && (listOf<Node>(this.parentNode).at(this.nodeIndex! + 1) ?? null);
  }

  /** The nearest element before it in its parent, or `null`. */
  get previousElement(): Element | null {
    return this.parentNode && elementsAround(this).near(-1);
  }

  /** The nearest element after it in its parent, or `null`. */
  get nextElement(): Element | null {
    return this.parentNode && elementsAround(this).near(kinds.get(this) === 'element' ? 1 : 0);
  }

  /** How many children it has. */
  get length(): number {
    return childLists.get(this)?.size ?? 0;
  }

  /** The children as they are now. They may be moved or removed while they are read. */
  [Symbol.iterator](): IterableIterator<Node> {
    return childrenOf<Node>(this);
  }

  override sublocations(): IterableIterator<Node> {
    return childrenOf<Node>(this);
  }

  /** The child whose `__name__` this is, such as `p[2]`. A plain `p` means the first. */
  get(name: string): Node | undefined {
    return childAtSegment(this, name);
  }

  /** The child at a position, or `undefined`. */
  at(index: number): Node | undefined {
    return listOf<Node>(this).at(fromStart(index, this.length));
  }

  /** The children that a slice selects. They stay where they are. */
  slice(start?: SliceBound, end?: SliceBound, step?: SliceBound): Node[] {
    return sliceIndexes(this.length, start, end, step).map((index) => this.at(index)!);
  }

  /** The descendants with this `nodeName`, in document order. */
  getNodesByName(name: string): Node[] {
    checkString(name, 'getNodesByName: the name');
    return [...inDocumentOrder<Node>(this)].filter((node) => node !== this && node.nodeName === name);
  }

  /** Adds a last child, and returns this node. */
  appendChild(node: Content): this {
    return this.extendBefore(this.length, [node]);
  }

  /** Adds last children. Another node will do as the iterable, and gives up its own. */
  extendChildren(nodes: Iterable<Content>): this {
    return this.extendBefore(this.length, nodes);
  }

  /** Inserts a child before the one that is at `index` now. An index out of range means the nearest end. */
  insertBefore(index: number, node: Content): this {
    return this.extendBefore(index, [node]);
  }

  /** Like `insertBefore`, for several nodes: all of them, or none if one is refused. */
  extendBefore(index: number, nodes: Iterable<Content>): this {
    const all = nodesIn(nodes, this);
    insertAll(this, clamp(fromStart(index, this.length), 0, this.length), all);
    return this;
  }

  /** Inserts a sibling after this node, and returns this node. */
  appendAfter(node: Content): this {
    return this.appendNodesAfter([node]);
  }

  /** Inserts siblings after this node. */
  appendNodesAfter(nodes: Iterable<Content>): this {
    return insertBeside(this, 1, nodesIn(nodes, this.parentNode));
  }

  /** Inserts a sibling before this node, and returns this node. */
  prependBefore(node: Content): this {
    return this.prependNodesBefore([node]);
  }

  /** Inserts siblings before this node. */
  prependNodesBefore(nodes: Iterable<Content>): this {
    return insertBeside(this, 0, nodesIn(nodes, this.parentNode));
  }

  /** Removes all children. */
  removeChildren(): this {
    this.deleteSlice();
    return this;
  }

  /** Removes the child at a position, and gives it. Throws `IndexError` if there is none. */
  deleteAt(index: number): Node {
    const child = childOrThrow(this, index);
    remove(child);
    return child;
  }

  /** Removes the children that a slice selects, and gives them. */
  deleteSlice(start?: SliceBound, end?: SliceBound, step?: SliceBound): Node[] {
    const children = this.slice(start, end, step);
    children.forEach(remove);
    return children;
  }

  /** Replaces the child at a position, and gives the old one. A fragment must hold exactly one node. */
  replaceAt(index: number, node: Content): Node {
    return replace(this, [childOrThrow(this, index)], nodesIn([node], this))[0]!;
  }

  /** Replaces the children that a slice selects by as many from a fragment, and gives the old ones. */
  replaceSlice(start: SliceBound, end: SliceBound, fragment: DocumentFragment): Node[];
  /** The same, with a step. */
  replaceSlice(start: SliceBound, end: SliceBound, step: SliceBound, fragment: DocumentFragment): Node[];
  replaceSlice(start: SliceBound, end: SliceBound, ...rest: (SliceBound | DocumentFragment)[]): Node[] {
    const [step, fragment] = rest.length > 1 ? rest : [1, rest[0]];
    if (!(fragment instanceof DocumentFragment)) {
      throw badArgument('replaceSlice: the last argument', 'a DocumentFragment', fragment);
    }
    return replace(this, this.slice(start, end, step as SliceBound), nodesIn([fragment], this));
  }

  /** Joins adjacent `Text` nodes into the first of them and drops empty ones, in the whole subtree. */
  normalize(): this {
    for (const node of inDocumentOrder<Node>(this)) {
      let run: Text | undefined;
      for (const child of node) {
        if (!(child instanceof Text)) run = undefined;
        else if (!run && child.data !== '') run = child;
        else {
          if (run) run.data += child.data;
          remove(child);
        }
      }
    }
    return this;
  }
}

const texts = new Slot<string>('data');

/** A run of text. It has no children. */
export class Text extends Node {
  constructor(data: string = '') {
    super('#text');
    this.data = data;
  }

  /** The text. */
  get data(): string {
    return texts.get(this)!;
  }

  set data(data: string) {
    texts.set(this, checkString(data, 'The data of a Text'));
  }
}

/** The root of a document. It provides `IRoot`, and cannot be the child of another DOM node. */
export class Document extends Node {
  constructor() {
    super('#document');
  }
}
classImplements(Document, IRoot);

/** Holds nodes on their way somewhere. Inserting it inserts them, and leaves it empty. */
export class DocumentFragment extends Node {
  constructor(nodes: Iterable<Content> = []) {
    super('#document-fragment');
    this.extendChildren(nodes);
  }
}

kinds.set(Node.prototype, 'node');
kinds.set(Text.prototype, 'text');
kinds.set(Document.prototype, 'document');
kinds.set(DocumentFragment.prototype, 'fragment');
Object.defineProperty(Node.prototype, release, {
  value(this: Node, child: Node): boolean {
    const isChild = listOf(this).has(child);
    if (isChild) remove(child);
    return isChild;
  },
});

/** Read to the end before anything moves, as the iterable may be the live children of a node. */
function nodesIn(contents: Iterable<Content>, parent: Node | null): Node[] {
  if (!isObject(contents) || !(Symbol.iterator in contents)) throw badArgument('The nodes', 'an iterable', contents);
  return [...contents].flatMap((content) => {
    if (typeof content === 'string') return [new Text(content)];
    if (!(content instanceof Node)) throw badArgument('A child', 'a DOM node or a string', content);
    if (parent && content instanceof DocumentFragment) refuseCycle(parent, content);
    return content instanceof DocumentFragment ? [...content] : [unwrap(content)];
  });
}

function childOrThrow(parent: Node, index: number): Node {
  const child = parent.at(index);
  if (child) return child;
  throw new IndexError(`${describe(parent)} has no child at ${index}: its length is ${parent.length}.`, parent);
}

function insertBeside<T extends Node>(node: T, offset: 0 | 1, siblings: readonly Node[]): T {
  if (!node.parentNode) throw new UnsupportedOperationError(`${describe(node)} has no parent to hold a sibling.`, node);
  insertAll(node.parentNode, node.nodeIndex! + offset, siblings);
  return node;
}

function replace(parent: Node, old: Node[], nodes: readonly Node[]): Node[] {
  if (old.length !== nodes.length) {
    const message = `Cannot replace ${old.length} of the children of ${describe(parent)} by ${nodes.length}.`;
    throw new IndexError(`${message} The lengths must be equal: to insert, use extendBefore().`, parent);
  }
  replaceAll(parent, old, nodes);
  return old;
}

function kindOf(node: object): string {
  return kinds.get(node)!;
}

function elementsAround(node: Node): { before: number; near(offset: number): Element | null } {
  const grouping = listOf<Node>(node.parentNode!).groupedBy(kindOf);
  const elements = grouping.get('element');
  const before = elements ? grouping.countBefore(node, elements) : 0;
  return { before, near: (offset) => (elements?.keyAt(before + offset) as Element | undefined) ?? null };
}
