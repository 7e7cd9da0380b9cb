import { classImplements } from '@adaptree/interface';
import { IRoot } from '@adaptree/location';
import { kinds } from './kinds.js';
import { Node, type Content } from './node.js';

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
