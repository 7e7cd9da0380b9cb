// The classes of a document name each other in their members, and so stand together. Their work is done beside this file.
import { classImplements, directlyProvidedBy } from '@adaptree/interface';
import { badArgument, checkObject, checkString, noteNodeClasses, unwrap } from '@adaptree/interface/internal';
import { IRoot } from '@adaptree/location';
import { addShownState } from '../structure/appearance.js';
import { childLists, listParentsOf } from '../structure/child-list.js';
import { release } from '../structure/kinship.js';
import { baseNameOf, baseNames, childAtSegment, childrenOf, ListNode, listOf } from '../structure/list-node.js';
import { clamp, fromStart } from '../structure/positions.js';
import { Slot } from '../structure/slot.js';
import { ancestryOf } from './ancestry.js';
import { nodesIn } from './content.js';
import { insertAll, insertBeside, joinTexts, remove, replaceAll } from './editing.js';
import { isOfKind, kinds } from './kinds.js';
import { childOrThrow, elementBeside, elementIndexOf, inDocumentOrder, siblingOf } from './navigation.js';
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
    const { top } = ancestryOf(unwrap(this));
    return isOfKind(top, 'document') ? (top as Document) : null;
  }

  /** The node that holds it, or `null`. */
  get parentNode(): Node | null {
    return (listParentsOf(unwrap(this))[0] as Node | undefined) ?? null;
  }

  /** Its position among its siblings, or `null` without a parent. */
  get nodeIndex(): number | null {
    const node = unwrap(this);
    return node.parentNode && listOf(node.parentNode).indexOf(node);
  }

  /** How many ancestors it has. */
  get nodeLevel(): number {
    return ancestryOf(unwrap(this)).level;
  }

  /** An element's position among the elements of its parent. Otherwise `null`. */
  get elementIndex(): number | null {
    return elementIndexOf(unwrap(this));
  }

  /** The node before it in its parent, or `null`. */
  get previousSibling(): Node | null {
    return siblingOf<Node>(unwrap(this), 'before');
  }

  /** The node after it in its parent, or `null`. */
  get nextSibling(): Node | null {
    return siblingOf<Node>(unwrap(this), 'after');
  }

  /** The nearest element before it in its parent, or `null`. */
  get previousElement(): Element | null {
    return elementBeside<Element>(unwrap(this), 'before');
  }

  /** The nearest element after it in its parent, or `null`. */
  get nextElement(): Element | null {
    return elementBeside<Element>(unwrap(this), 'after');
  }

  /** How many children it has. */
  get length(): number {
    return childLists.get(unwrap(this))?.size ?? 0;
  }

  /** The children as they are now. They may be moved or removed while they are read. */
  [Symbol.iterator](): IterableIterator<Node> {
    return childrenOf<Node>(unwrap(this));
  }

  override sublocations(): IterableIterator<Node> {
    return childrenOf<Node>(unwrap(this));
  }

  /** The child whose `__name__` this is, such as `p[2]`. A plain `p` means the first. */
  get(name: string): Node | undefined {
    return childAtSegment(unwrap(this), name);
  }

  /** The child at a position, or `undefined`. */
  at(index: number): Node | undefined {
    return listOf<Node>(unwrap(this)).at(fromStart(index, this.length));
  }

  /** The children that a slice selects. They stay where they are. */
  slice(start?: SliceBound, end?: SliceBound, step?: SliceBound): Node[] {
    return sliceIndexes(this.length, start, end, step).map((index) => this.at(index)!);
  }

  /** The descendants with this `nodeName`, in document order. */
  getNodesByName(name: string): Node[] {
    checkString(name, 'getNodesByName: the name');
    const [, ...descendants] = inDocumentOrder<Node>(unwrap(this));
    return descendants.filter((node) => node.nodeName === name);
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
    const all = nodesFor(this, nodes);
    insertAll(unwrap(this), clamp(fromStart(index, this.length), 0, this.length), all);
    return this;
  }

  /** Inserts a sibling after this node, and returns this node. */
  appendAfter(node: Content): this {
    return this.appendNodesAfter([node]);
  }

  /** Inserts siblings after this node. */
  appendNodesAfter(nodes: Iterable<Content>): this {
    insertBeside(unwrap(this), 'after', nodesFor(this.parentNode, nodes));
    return this;
  }

  /** Inserts a sibling before this node, and returns this node. */
  prependBefore(node: Content): this {
    return this.prependNodesBefore([node]);
  }

  /** Inserts siblings before this node. */
  prependNodesBefore(nodes: Iterable<Content>): this {
    insertBeside(unwrap(this), 'before', nodesFor(this.parentNode, nodes));
    return this;
  }

  /** Removes all children. */
  removeChildren(): this {
    this.deleteSlice();
    return this;
  }

  /** Removes the child at a position, and gives it. Throws `IndexError` if there is none. */
  deleteAt(index: number): Node {
    const child = childOrThrow<Node>(unwrap(this), index);
    remove(child);
    return child;
  }

  /** Removes the children that a slice selects, and gives them. */
  deleteSlice(start?: SliceBound, end?: SliceBound, step?: SliceBound): Node[] {
    const children = unwrap(this).slice(start, end, step);
    children.forEach(remove);
    return children;
  }

  /** Replaces the child at a position, and gives the old one. A fragment must hold exactly one node. */
  replaceAt(index: number, node: Content): Node {
    const old = childOrThrow<Node>(unwrap(this), index);
    replaceAll(unwrap(this), [old], nodesFor(this, [node]));
    return old;
  }

  /** Replaces the children that a slice selects by as many from a fragment, and gives the old ones. */
  replaceSlice(start: SliceBound, end: SliceBound, fragment: DocumentFragment): Node[];
  /** The same, with a step. */
  replaceSlice(start: SliceBound, end: SliceBound, step: SliceBound, fragment: DocumentFragment): Node[];
  replaceSlice(start: SliceBound, end: SliceBound, ...rest: (SliceBound | DocumentFragment)[]): Node[] {
    const [step, fragment] = rest.length > 1 ? rest : [1, rest[0]];
    if (!isOfKind(fragment, 'fragment')) {
      throw badArgument('replaceSlice: the last argument', 'a DocumentFragment', fragment);
    }
    const old = unwrap(this).slice(start, end, step as SliceBound);
    replaceAll(unwrap(this), old, nodesFor(this, [fragment as DocumentFragment]));
    return old;
  }

  /** Joins adjacent plain `Text` nodes into the first and drops empty ones, in the whole subtree. Subclasses stay. */
  normalize(): this {
    joinTexts(unwrap(this), isPlainText);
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

kinds.set(Node.prototype, 'node');
kinds.set(Text.prototype, 'text');
addShownState(Text.prototype, (text: Text) => ({ data: text.data }));
Object.defineProperty(Node.prototype, release, {
  value(this: Node, child: Node): boolean {
    const isChild = listOf(this).has(child);
    if (isChild) remove(child);
    return isChild;
  },
});

export const attributesOf = new Slot<Map<string, string>>('attributes');

/** A node with a tag and attributes. */
export class Element extends Node {
  constructor(
    nodeName: string,
    attributes: Iterable<readonly [string, string]> | Readonly<Record<string, string>> = [],
  ) {
    super(checkString(nodeName, 'The name of an element'));
    checkObject(attributes, 'The attributes of an element');
    for (const [name, value] of Symbol.iterator in attributes ? attributes : Object.entries(attributes)) {
      this.setAttribute(name, value);
    }
  }

  /** Its attributes, in the order in which they were first set. */
  get attributes(): Map<string, string> {
    return attributesOf.get(this) ?? attributesOf.set(this, new Map());
  }

  /** The value of an attribute, or `undefined`. */
  getAttribute(name: string): string | undefined {
    return attributesOf.get(this)?.get(name);
  }

  /** Whether it has an attribute. */
  hasAttribute(name: string): boolean {
    return this.getAttribute(name) !== undefined;
  }

  /** Sets an attribute, and returns this element. */
  setAttribute(name: string, value: string): this {
    this.attributes.set(checkString(name, 'The name of an attribute'), checkString(value, `The attribute ${name}`));
    return this;
  }

  /** Removes an attribute, and tells whether there was one. */
  removeAttribute(name: string): boolean {
    return this.attributes.delete(name);
  }
}
kinds.set(Element.prototype, 'element');
addShownState(Element.prototype, (element: Element) => {
  const attributes = attributesOf.get(element);
  return { attributes: attributes?.size ? Object.fromEntries(attributes) : undefined };
});

/** The root of a document. It provides `IRoot`, and cannot be the child of another DOM node. */
export class Document extends Node {
  constructor() {
    super('#document');
  }
}
classImplements(Document, IRoot);
kinds.set(Document.prototype, 'document');

/** Holds nodes on their way somewhere. Inserting it inserts them, and leaves it empty. */
export class DocumentFragment extends Node {
  constructor(nodes: Iterable<Content> = []) {
    super('#document-fragment');
    this.extendChildren(nodes);
  }
}
kinds.set(DocumentFragment.prototype, 'fragment');

noteNodeClasses(Node, Text, Element, Document, DocumentFragment);

function nodesFor(parent: Node | null, contents: Iterable<Content>): Node[] {
  return nodesIn<Node>(contents, unwrap(parent), (data) => new Text(data));
}

/** A subclass or a marker makes it something else, such as a comment, whose words are not to run into the text. */
function isPlainText(node: object): node is Text {
  return Object.getPrototypeOf(node) === Text.prototype && directlyProvidedBy(node).length === 0;
}
