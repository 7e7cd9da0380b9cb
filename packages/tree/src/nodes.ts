import { noteNodeClasses } from '@adaptree/interface/internal';
import { Adopt, NodeChildValidate } from './behaviors/adopt.js';
import { AsAttrAccess } from './behaviors/attribute-access.js';
import { Attributes } from './behaviors/attributes.js';
import { Nodespaces } from './behaviors/nodespaces.js';
import { Nodify } from './behaviors/nodify.js';
import { Order } from './behaviors/order.js';
import { Reference } from './behaviors/reference.js';
import { DefaultInit, DictStorage, OdictStorage } from './behaviors/storage.js';
import { plumbing } from './mapping/plumbing.js';
import type { AnyNode } from './mapping/types.js';

/** A node that adopts other nodes, and promises no order. */
export class BaseNode<Child = AnyNode> extends plumbing(
  NodeChildValidate,
  Adopt,
  AsAttrAccess,
  DefaultInit,
  Nodify,
  DictStorage,
)<Child> {}

/** A node that adopts other nodes and keeps them in order. */
export class OrderedNode<Child = AnyNode> extends plumbing(
  NodeChildValidate,
  Adopt,
  Order,
  AsAttrAccess,
  DefaultInit,
  Nodify,
  OdictStorage,
)<Child> {}

/** An ordered node that also has nodespaces, attributes, a uuid, and an index of the uuids in its tree. */
export class Node<Child = AnyNode> extends plumbing(
  Nodespaces,
  Attributes,
  NodeChildValidate,
  Adopt,
  Reference,
  Order,
  AsAttrAccess,
  DefaultInit,
  Nodify,
  OdictStorage,
)<Child> {}

noteNodeClasses(BaseNode, OrderedNode, Node);
