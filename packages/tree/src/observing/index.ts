export { MultiParentError, NameConflictError, RedundantAddError, SelectorError, VetoError } from './errors.js';
export { Item } from './item.js';
export { Observed, type ChildChange, type ObservedOptions } from './observed.js';
export type { Destination } from './moves.js';
export { Observer } from './observer.js';
export type { ObserverOptions } from './options.js';
export { ERROR, IGNORE, MultiParent, NameConflict, RedundantAdd, StrictIndex, WARN } from './rules.js';
export type { Level, Rule } from './rules.js';
export { HasChild, NameIndex, Selector, type AnySelector } from './selectors.js';
