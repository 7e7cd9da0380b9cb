export { Element } from './element.js';
export { Document, DocumentFragment, Node, Text, type Content } from './node.js';
export type { SliceBound } from './slices.js';
