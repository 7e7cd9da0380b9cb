export { defineAnnotation, type Annotation, type AnnotationOptions } from './annotations/annotation.js';
export {
  Adopt,
  IAdopt,
  INodeChildValidate,
  NodeChildValidate,
  type NodeChildValidateMembers,
} from './behaviors/adopt.js';
export { Alias, IAlias, type AliasMembers } from './behaviors/alias.js';
export { AliaserChain, DictAliaser, PrefixAliaser, SuffixAliaser, type Aliaser } from './behaviors/aliasers.js';
export {
  AsAttrAccess,
  GetattrChildren,
  IAsAttrAccess,
  IAttributeAccess,
  IGetattrChildren,
} from './behaviors/attribute-access.js';
export type { AsAttrAccessBehavior, AsAttrAccessMembers } from './behaviors/attribute-access.js';
export { Attributes, AttributesAlias, IAttributes, NodeAttributes } from './behaviors/attributes.js';
export type { AttributesAliasMembers, AttributesMembers } from './behaviors/attributes.js';
export { Cache, ICache, IInvalidate, Invalidate, VolatileStorageInvalidate } from './behaviors/cache.js';
export type { InvalidateMembers } from './behaviors/cache.js';
export { ChildFactory, FixedChildren, IChildFactory, IFixedChildren } from './behaviors/factories.js';
export type { FactoryBehavior, FactoryMembers, NodeFactory } from './behaviors/factories.js';
export { Fallback, IFallback, type FallbackMembers } from './behaviors/fallback.js';
export {
  AttributesLifecycle,
  IAttributesLifecycle,
  ILifecycle,
  Lifecycle,
  type LifecycleMembers,
} from './behaviors/lifecycle.js';
export { CustomEvents, type CustomEventsMembers } from './behaviors/lifecycle.js';
export { INodespaces, Nodespaces, type NodespacesMembers } from './behaviors/nodespaces.js';
export { INodify, Nodify, type NodifyBehavior } from './behaviors/nodify.js';
export { IOrder, Order, type OrderBehavior, type OrderMembers } from './behaviors/order.js';
export { IReference, IUUIDAware, Reference, UUIDAware } from './behaviors/reference.js';
export type { ReferenceMembers, UUIDAwareMembers } from './behaviors/reference.js';
export { DefaultInit, DictStorage, IDefaultInit, OdictStorage, Storage } from './behaviors/storage.js';
export type { StorageBehavior, StorageMembers } from './behaviors/storage.js';
export {
  IUnicodeAware,
  UnicodeAware,
  type UnicodeAwareBehavior,
  type UnicodeAwareMembers,
} from './behaviors/unicode-aware.js';
export {
  ChildConstraintError,
  IndexError,
  KeyError,
  NameTakenError,
  PlumbingError,
  TreeCycleError,
  TreeError,
  UnsupportedOperationError,
  UuidClashError,
} from './errors.js';
export { Link } from './links/link.js';
export { lockTree, withTreeLock } from './lock.js';
export {
  INodeAddedEvent,
  INodeCreatedEvent,
  INodeDetachedEvent,
  INodeModifiedEvent,
  INodeMovedEvent,
  INodeRemovedEvent,
  INodeReorderedEvent,
  NodeAddedEvent,
  NodeCreatedEvent,
  NodeDetachedEvent,
  NodeModifiedEvent,
  NodeMovedEvent,
  NodeRemovedEvent,
  NodeReorderedEvent,
  type NodeEventClasses,
} from './mapping/event-classes.js';
export { INode, IStorage } from './mapping/interfaces.js';
export { defineBehavior, plumbing, type BehaviorOptions } from './mapping/plumbing.js';
export type {
  AnyNode,
  Behavior,
  ChildStorage,
  Mapping,
  MappingNode,
  NodeClass,
  NodifyMembers,
} from './mapping/types.js';
export { BaseNode, Node, OrderedNode } from './nodes.js';
export { copyAllTo, copyTo, moveTo, rename } from './operations.js';
