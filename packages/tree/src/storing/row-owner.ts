import type { Owner } from '../structure/owners.js';
import type { Need } from './needs.js';

/** What the children of a loaded node ask of its row, and tell it. */
export interface RowOwner extends Owner {
  /** The root of the loaded tree. */
  readonly root: object;
  /** Whether `followMove` has anything to do. */
  readonly followsMoves: boolean;
  /** While there is one, the node's members take the nodes that it hides for ones that are not loaded. */
  readonly veil: { hidesAny(children: Iterable<{ value: unknown; isFloating?: boolean }>): boolean } | undefined;
  /** The error for a question that what is loaded does not decide. */
  notLoaded(need: Need): Error;
  /** The error for a new child under the key of a hidden one. */
  nameTaken(key: string): Error;
  /** Whether the node of a uuid is loaded, if it is stored at all. */
  hasLookedUp(uuid: string): boolean;
  /** Throws if a value may not become a child. Nothing has changed yet. */
  checkArrival(value: unknown): void;
  /** A child is about to come, go or move. */
  noteRearranged(): void;
  /** A child that is a row, or was to become one, has been taken out. It still has its parent. */
  noteDeparture(child: object): void;
  /** The last child has been loaded. */
  noteAllLoaded(): void;
  /** A change that took a node from a place, or to one, is whole. `nodes` are it and all in memory below it. */
  followMove(moved: object, nodes: Iterable<object>): void;
}
