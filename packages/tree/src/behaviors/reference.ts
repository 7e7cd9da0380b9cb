import { defineInterface, type Interface } from '@adaptree/interface';
import { badArgument, realLocation } from '@adaptree/interface/internal';
import type { MappingBase } from '../mapping/base.js';
import { membersOf } from '../mapping/members.js';
import { builtIn } from '../mapping/plumbing.js';
import { shallowCopyRefusals } from '../mapping/shallow-copy.js';
import type { AnyNode, Behavior } from '../mapping/types.js';
import { demandIndex, indexOf, refile } from '../mapping/uuid-index.js';
import { identities, Identity, uuidOf } from '../mapping/uuid.js';
import { Adopt } from './adopt.js';

/** The members that `UUIDAware` adds. */
export interface UUIDAwareMembers {
  /** Random at first, and new in a copy. Assigning one that is taken in a tree with an index is refused. */
  uuid: string;
}

/** The members that `Reference` adds. */
export interface ReferenceMembers extends UUIDAwareMembers {
  /** A live view of every node with a uuid in the whole tree, by that uuid. */
  readonly index: ReadonlyMap<string, AnyNode & UUIDAwareMembers>;
  /** The node of a uuid anywhere in the tree, or `undefined`. */
  node(uuid: string): (AnyNode & UUIDAwareMembers) | undefined;
}

/** A node with a uuid, from `UUIDAware` or `Reference`. */
export const IUUIDAware: Interface<UUIDAwareMembers> = defineInterface<UUIDAwareMembers>('adaptree.tree.IUUIDAware', {
  members: membersOf<UUIDAwareMembers>({ attributes: ['uuid'] }),
});

/** A node with `Reference`. */
export const IReference: Interface<ReferenceMembers> = defineInterface<ReferenceMembers>('adaptree.tree.IReference', {
  extends: [IUUIDAware],
  members: membersOf<ReferenceMembers>({ attributes: ['index'], methods: ['node'] }),
});

const Identified = builtIn(
  'Identified',
  { provides: [IUUIDAware], isFoundation: true },
  (Base) =>
    class extends Base {
      constructor(...args: unknown[]) {
        super(...args);
        identities.set(this, new Identity());
      }

      get uuid(): string {
        return uuidOf(this)!;
      }

      set uuid(uuid: string) {
        if (typeof uuid !== 'string' || uuid === '') throw badArgument('A uuid', 'a non-empty string', uuid);
        refile(realLocation(this), uuid);
        identities.assign(this, new Identity(uuid));
      }
    },
);

/** A `uuid`. Deep copies get new ones, and a shallow copy is refused. */
export const UUIDAware: Behavior<UUIDAwareMembers> = builtIn('UUIDAware', { includes: Identified }, (Base) => {
  class Unique extends Base {}
  shallowCopyRefusals.set(Unique.prototype, 'its children would be shared with their uuids. Use deepCopy().');
  return Unique;
});

/** Follows its node from tree to tree, which the map behind it does not. */
class IndexView {
  constructor(private readonly node: MappingBase) {}

  private get map(): Map<string, MappingBase> {
    return indexOf(this.node).decidedFor(undefined);
  }

  get size(): number {
    return this.map.size;
  }

  get(uuid: string): unknown {
    return indexOf(this.node).decidedFor(uuid).get(uuid);
  }

  has(uuid: string): boolean {
    return this.get(uuid) !== undefined;
  }

  keys(): Iterator<string> {
    return new Map(this.map).keys();
  }

  values(): Iterator<unknown> {
    return new Map(this.map).values();
  }

  entries(): IterableIterator<[string, unknown]> {
    return new Map(this.map).entries();
  }

  [Symbol.iterator](): Iterator<[string, unknown]> {
    return this.entries();
  }

  forEach(callback: (node: unknown, uuid: string, view: this) => void, thisArg?: unknown): void {
    for (const [uuid, node] of this.entries()) callback.call(thisArg, node, uuid, this);
  }
}

/** A `uuid`, and an index of the uuids in the whole tree that stays true as subtrees come and go. A clash is refused. */
export const Reference: Behavior<ReferenceMembers> = builtIn(
  'Reference',
  { includes: Identified, requires: [Adopt], provides: [IReference] },
  (Base) =>
    class extends Base {
      constructor(...args: unknown[]) {
        super(...args);
        demandIndex(this);
      }

      get index(): IndexView {
        return new IndexView(realLocation(this));
      }

      node(uuid: string): unknown {
        return indexOf(realLocation(this)).decidedFor(uuid).get(uuid);
      }
    },
);
