import { IObjectEvent, ObjectEvent } from '@adaptree/component';
import { classImplements, defineInterface, type Interface } from '@adaptree/interface';
import type { LocationLike, Placed } from '@adaptree/location';
import { membersOf } from './members.js';

/** A node with `Lifecycle` was constructed. The fields of its subclasses are not set yet. */
export class NodeCreatedEvent extends ObjectEvent {
  /** That node. */
  declare readonly object: Placed;
}

/** The attributes of a node with `AttributesLifecycle` have changed. */
export class NodeModifiedEvent extends ObjectEvent {
  /** That node. */
  declare readonly object: Placed;
}

/** The children of a node with `Lifecycle` have changed their order, and nothing else. The `object` is that node. */
export class NodeReorderedEvent extends ObjectEvent {
  /** That node. */
  declare readonly object: Placed;
}

/**
 * A child has a new parent or name. As in Zope, adding and removing are moves from and to nowhere.
 * The handlers of `(descendant, event)` get it too, for every descendant of the child.
 */
export class NodeMovedEvent extends ObjectEvent {
  /** The child. In a parent that takes any value, it need not be a location. */
  declare readonly object: Partial<LocationLike> & (object | string | number | bigint | boolean | symbol);
  /** Where it was, or `null`. */
  readonly oldParent: Placed | null;
  /** What it was called there, or `null`. */
  readonly oldName: string | null;
  /** Where it is now, or `null`. */
  readonly newParent: Placed | null;
  /** What it is called there, or `null`. */
  readonly newName: string | null;

  constructor(object: unknown, oldParent: unknown, oldName: string | null, newParent: unknown, newName: string | null) {
    super(object);
    this.oldParent = oldParent as Placed | null;
    this.oldName = oldName;
    this.newParent = newParent as Placed | null;
    this.newName = newName;
  }
}

/** A child that was in no other node has been stored. */
export class NodeAddedEvent extends NodeMovedEvent {
  /** Where it is now. */
  declare readonly newParent: Placed;
  /** The node of which `copyTo` or `copyAllTo` has made the child as a copy. Any other child has none. */
  declare readonly original?: Placed;

  constructor(object: unknown, newParent: unknown, newName: string) {
    super(object, null, null, newParent, newName);
  }
}

/** A child has been deleted or replaced. */
export class NodeRemovedEvent extends NodeMovedEvent {
  /** Where it was. */
  declare readonly oldParent: Placed;

  constructor(object: unknown, oldParent: unknown, oldName: string) {
    super(object, oldParent, oldName, null, null);
  }
}

/** A child has been taken out by `detach`. */
export class NodeDetachedEvent extends NodeRemovedEvent {}

/** The class of each event that a node sends. */
export interface NodeEventClasses {
  /** It is read before a subclass's fields are set, so give `events` as a getter to choose this one. */
  created: typeof ObjectEvent<unknown>;
  /** For a change in `attrs`. */
  modified: typeof ObjectEvent<unknown>;
  /** For a change of order. */
  reordered: typeof ObjectEvent<unknown>;
  /** The new parent chooses, or the old one if the new one has no `Lifecycle`. */
  moved: typeof NodeMovedEvent;
  /** For a new child. */
  added: typeof NodeAddedEvent;
  /** For a deleted or replaced child. */
  removed: typeof NodeRemovedEvent;
  /** For `detach`. */
  detached: typeof NodeDetachedEvent;
}

export const defaultEventClasses: Readonly<NodeEventClasses> = Object.freeze({
  created: NodeCreatedEvent,
  modified: NodeModifiedEvent,
  reordered: NodeReorderedEvent,
  moved: NodeMovedEvent,
  added: NodeAddedEvent,
  removed: NodeRemovedEvent,
  detached: NodeDetachedEvent,
});

/** What a `NodeCreatedEvent` provides. */
export const INodeCreatedEvent: Interface<NodeCreatedEvent> = defineInterface<NodeCreatedEvent>(
  'adaptree.tree.INodeCreatedEvent',
  {
    extends: [IObjectEvent],
  },
);
classImplements(NodeCreatedEvent, INodeCreatedEvent);

/** What a `NodeModifiedEvent` provides. */
export const INodeModifiedEvent: Interface<NodeModifiedEvent> = defineInterface<NodeModifiedEvent>(
  'adaptree.tree.INodeModifiedEvent',
  {
    extends: [IObjectEvent],
  },
);
classImplements(NodeModifiedEvent, INodeModifiedEvent);

/** What a `NodeReorderedEvent` provides. */
export const INodeReorderedEvent: Interface<NodeReorderedEvent> = defineInterface<NodeReorderedEvent>(
  'adaptree.tree.INodeReorderedEvent',
  {
    extends: [IObjectEvent],
  },
);
classImplements(NodeReorderedEvent, INodeReorderedEvent);

/** What a `NodeMovedEvent` provides. */
export const INodeMovedEvent: Interface<NodeMovedEvent> = defineInterface<NodeMovedEvent>(
  'adaptree.tree.INodeMovedEvent',
  {
    extends: [IObjectEvent],
    members: membersOf<NodeMovedEvent>({ attributes: ['oldParent', 'oldName', 'newParent', 'newName'] }),
  },
);
classImplements(NodeMovedEvent, INodeMovedEvent);

/** What a `NodeAddedEvent` provides. */
export const INodeAddedEvent: Interface<NodeAddedEvent> = defineInterface<NodeAddedEvent>(
  'adaptree.tree.INodeAddedEvent',
  {
    extends: [INodeMovedEvent],
  },
);
classImplements(NodeAddedEvent, INodeAddedEvent);

/** What a `NodeRemovedEvent` provides. */
export const INodeRemovedEvent: Interface<NodeRemovedEvent> = defineInterface<NodeRemovedEvent>(
  'adaptree.tree.INodeRemovedEvent',
  {
    extends: [INodeMovedEvent],
  },
);
classImplements(NodeRemovedEvent, INodeRemovedEvent);

/** What a `NodeDetachedEvent` provides. */
export const INodeDetachedEvent: Interface<NodeDetachedEvent> = defineInterface<NodeDetachedEvent>(
  'adaptree.tree.INodeDetachedEvent',
  {
    extends: [INodeRemovedEvent],
  },
);
classImplements(NodeDetachedEvent, INodeDetachedEvent);
