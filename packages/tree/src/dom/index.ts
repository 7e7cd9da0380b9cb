export { Document, DocumentFragment } from './document.js';
export { Element } from './element.js';
export { Node, Text, type Content } from './node.js';
export type { SliceBound } from './slices.js';
