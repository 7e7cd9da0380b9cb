import { defineInterface, type Interface } from '@adaptree/interface';
import { badArgument, noteNodeClasses, realLocation } from '@adaptree/interface/internal';
import { watchDefaultsLike } from '../annotations/storage.js';
import { ATTRS } from '../mapping/base.js';
import { INode } from '../mapping/interfaces.js';
import { membersOf } from '../mapping/members.js';
import { builtIn, plumbing } from '../mapping/plumbing.js';
import type { Behavior, MappingNode } from '../mapping/types.js';
import { change } from '../structure/change.js';
import { attributeView } from './attribute-access.js';
import { runFactory, type NodeFactory } from './factories.js';
import { Nodespaces, nodespacesOf, setNodespace } from './nodespaces.js';
import { Nodify } from './nodify.js';
import { Order } from './order.js';
import { DefaultInit, OdictStorage } from './storage.js';

/** The default class of `attrs`: an ordered node for any values. A node among them keeps its own place. */
export class NodeAttributes extends plumbing(Order, DefaultInit, Nodify, OdictStorage) {}
noteNodeClasses(NodeAttributes);

/** The members that `Attributes` adds. */
export interface AttributesMembers {
  /**
   * The attributes, made on first use. With `attributeAccessForAttrs` it is a view with properties instead:
   * state its type in your class, as in `declare attrs: NodeAttributes & { title: string }`.
   */
  readonly attrs: MappingNode<unknown>;
  /** Makes the node behind `attrs`. */
  attributesFactory: NodeFactory<MappingNode<unknown>>;
  /** Whether `attrs` is a view whose properties are the attributes. */
  attributeAccessForAttrs: boolean;
}

/** A node with `Attributes`. */
export const IAttributes: Interface<AttributesMembers> = defineInterface<AttributesMembers>(
  'adaptree.tree.IAttributes',
  {
    members: membersOf<AttributesMembers>({ attributes: ['attrs', 'attributesFactory', 'attributeAccessForAttrs'] }),
  },
);

/** `attrs`: an ordered node for any values, made on first use and kept in the nodespace `__attrs__`. */
export const Attributes: Behavior<AttributesMembers> = builtIn(
  'Attributes',
  { requires: [Nodespaces], provides: [IAttributes] },
  (Base) => {
    class Attributed extends Base {
      declare attributesFactory: unknown;
      declare attributeAccessForAttrs: boolean;

      get attrs(): unknown {
        let attrs = nodespacesOf.get(this)?.get(ATTRS);
        const isNew = attrs === undefined;
        if (isNew) attrs = runFactory(this.attributesFactory, 'attributesFactory');
        if (!INode.providedBy(attrs)) throw badArgument(`The nodespace ${ATTRS}`, 'a node', attrs);
        if (isNew) {
          const node = realLocation(this);
          change(() => setNodespace(node, ATTRS, attrs));
          watchDefaultsLike(node, attrs);
        }
        return this.attributeAccessForAttrs ? attributeView(attrs) : attrs;
      }
    }
    Object.assign(Attributed.prototype, { attributesFactory: NodeAttributes, attributeAccessForAttrs: false });
    return Attributed;
  },
);

/** The members that `AttributesAlias` adds. */
export interface AttributesAliasMembers {
  /** Another name of `attrs`. */
  readonly attributes: MappingNode<unknown>;
}

/** `attributes` as another name of `attrs`. It stands apart from `Attributes`, as a class may have a field of that name. */
export const AttributesAlias: Behavior<AttributesAliasMembers> = builtIn(
  'AttributesAlias',
  { requires: [Attributes] },
  (Base) =>
    class extends Base {
      get attributes(): unknown {
        return (this as unknown as AttributesMembers).attrs;
      }
    },
);
