export { MultiParentError, NameConflictError, RedundantAddError, SelectorError, VetoError } from './errors.js';
export { Item } from './item.js';
export { Observed, type ChildChange, type ObservedOptions } from './observed.js';
export { Observer, type Destination, type ObserverOptions } from './observer.js';
export { ERROR, IGNORE, MultiParent, NameConflict, RedundantAdd, StrictIndex, WARN } from './rules.js';
export type { Level, Rule } from './rules.js';
export { HasChild, NameIndex, Selector, type AnySelector } from './selectors.js';
