import { attribute, defineInterface, method, type Interface } from '@adaptree/interface';
import { ILocation, ISublocations } from '@adaptree/location';
import type { AnyNode, ChildStorage } from './types.js';

/** A node that maps names to children. `Nodify` provides it. */
export const INode: Interface<AnyNode> = defineInterface<AnyNode>('adaptree.tree.INode', {
  extends: [ILocation, ISublocations],
  members: { get: method(), set: method(), delete: method(), keys: method(), path: attribute() },
});

/** A node that keeps its children in `storage`. Each of the storage behaviors provides it. */
export const IStorage: Interface<{ readonly storage: ChildStorage }> = defineInterface<{
  readonly storage: ChildStorage;
}>('adaptree.tree.IStorage', { members: { storage: attribute() } });
