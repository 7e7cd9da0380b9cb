export { Document, DocumentFragment, Element, Node, Text, type Content } from './node.js';
export type { SliceBound } from './slices.js';
