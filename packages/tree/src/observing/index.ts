export { MultiParentError, NameConflictError, RedundantAddError, SelectorError, VetoError } from './errors.js';
export { Item } from './item.js';
export { Observed, Observer, Selector, type AnySelector, type Destination } from './observer.js';
export type { ObservedOptions, ObserverOptions } from './options.js';
export type { ChildChange } from './roles.js';
export { ERROR, IGNORE, MultiParent, NameConflict, RedundantAdd, StrictIndex, WARN } from './rules.js';
export type { Level, Rule } from './rules.js';
export { HasChild, NameIndex } from './selectors.js';
