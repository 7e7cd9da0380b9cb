// Tells that a node is untouched, in a fraction of the time that writing its record takes.
import { isBookkeeping, isObject, specOf } from '@adaptree/interface/internal';
import { StoredLink } from '../../links/stored-link.js';
import { Identity } from '../../mapping/uuid.js';
import { isContentsKey } from '../../structure/appearance.js';
import { Slot } from '../../structure/slot.js';
import { builtInName } from '../types/built-ins.js';

/** The caller looks at the children itself, and the rest is no part of a record. */
function isIgnored(key: symbol): boolean {
  if (isBookkeeping(key) || isContentsKey(key)) return true;
  const slot = Slot.at(key)?.name;
  return slot === 'storage' || slot === 'index';
}

/** No getter runs: it may ask for what is not loaded, and a record does not hold its answer. */
function heldAt(object: object, key: string | symbol): unknown {
  const property = Object.getOwnPropertyDescriptor(object, key)!;
  return property.get ?? property.value;
}

/** All that one object holds itself, as a flat list. Listing names and symbols apart is far faster than `ownKeys`. */
function stateOf(object: object, isNode: boolean): unknown[] {
  const state: unknown[] = [specOf(object), Object.isExtensible(object)];
  for (const key of Array.isArray(object) ? Object.keys(object) : Object.getOwnPropertyNames(object)) {
    // A node's place is its row's.
    if (!isNode || (key !== '__parent__' && key !== '__name__')) state.push(key, heldAt(object, key));
  }
  for (const key of Object.getOwnPropertySymbols(object)) if (!isIgnored(key)) state.push(key, heldAt(object, key));
  if (isNode) return state;
  const kind = builtInName(object);
  if (kind === 'Array') state.push((object as unknown[]).length);
  else if (kind === 'Date') state.push((object as Date).getTime());
  else if (kind === 'Set') for (const member of object as Set<unknown>) state.push(member);
  else if (kind === 'Map') for (const [key, value] of object as Map<unknown, unknown>) state.push(key, value);
  return state;
}

/** The kinds whose whole state `stateOf` sees. */
const OPEN_KINDS = new Set<unknown>(['Array', 'Object', 'null', 'Date', 'Map', 'Set']);
const FIRST_HELD = 2;

function isImmutable(value: object): boolean {
  return typeof value === 'function' || value instanceof Identity || value instanceof StoredLink;
}

export class Snapshot {
  private constructor(
    private readonly node: object,
    private readonly states: ReadonlyMap<object, readonly unknown[]>,
  ) {}

  /** `undefined` if the node holds something whose state is out of sight, or more than `most` objects. */
  static of(node: object, most: number): Snapshot | undefined {
    const states = new Map([[node, stateOf(node, true)]]);
    for (const state of states.values()) {
      for (let index = FIRST_HELD; index < state.length; index++) {
        const value = state[index];
        if (!isObject(value) || states.has(value) || isImmutable(value)) continue;
        if (!OPEN_KINDS.has(builtInName(value)) || states.size > most) return undefined;
        states.set(value, stateOf(value, false));
      }
    }
    return new Snapshot(node, states);
  }

  /** `false` says only that something was touched, which need not show in the record. */
  holds(): boolean {
    for (const [object, before] of this.states) {
      const now = stateOf(object, object === this.node);
      if (now.length !== before.length) return false;
      for (let index = 0; index < now.length; index++) if (!Object.is(now[index], before[index])) return false;
    }
    return true;
  }
}
