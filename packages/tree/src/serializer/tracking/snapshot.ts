// Tells that a node is untouched, in a fraction of the time that writing its record takes.
import { isBookkeeping, isObject, isSameList, specOf } from '@adaptree/interface/internal';
import { StoredLink } from '../../links/stored-link.js';
import { Identity } from '../../mapping/uuid.js';
import { isContentsKey } from '../../structure/appearance.js';
import { Slot } from '../../structure/slot.js';
import { builtInName } from '../types/built-ins.js';

/** The caller looks at the children itself, and the rest is no part of a record. */
function isIgnored(key: symbol): boolean {
  if (isBookkeeping(key) || isContentsKey(key)) return true;
  return Slot.at(key)?.name === 'index';
}

/** No getter runs: it may ask for what is not loaded, and a record does not hold its answer. */
function heldAt(object: object, key: string | symbol): unknown {
  const property = Object.getOwnPropertyDescriptor(object, key)!;
  return property.get ?? property.value;
}

/** All that a node holds itself, as a flat list. Its place is its row's. */
function stateOfNode(node: object): unknown[] {
  const state: unknown[] = [specOf(node), Object.isExtensible(node)];
  for (const key of Reflect.ownKeys(node)) {
    const isHeld = typeof key === 'string' ? key !== '__parent__' && key !== '__name__' : !isIgnored(key);
    if (isHeld) state.push(key, heldAt(node, key));
  }
  return state;
}

/** The same for a value. Where nothing is hidden, listing names and symbols apart is far faster than `ownKeys`. */
function stateOfValue(object: object): unknown[] {
  const state: unknown[] = [specOf(object), Object.isExtensible(object)];
  for (const key of Array.isArray(object) ? Object.keys(object) : Object.getOwnPropertyNames(object)) {
    state.push(key, heldAt(object, key));
  }
  for (const key of Object.getOwnPropertySymbols(object)) if (!isIgnored(key)) state.push(key, heldAt(object, key));
  const kind = builtInName(object);
  if (kind === 'Array') state.push((object as unknown[]).length);
  else if (kind === 'Date') state.push((object as Date).getTime());
  else if (kind === 'Set') for (const member of object as Set<unknown>) state.push(member);
  else if (kind === 'Map') for (const [key, value] of object as Map<unknown, unknown>) state.push(key, value);
  return state;
}

/** The kinds whose whole state `stateOfValue` sees. */
const OPEN_KINDS = new Set<unknown>(['Array', 'Object', 'null', 'Date', 'Map', 'Set']);
const FIRST_HELD = 2;

function isImmutable(value: object): boolean {
  return typeof value === 'function' || value instanceof Identity || value instanceof StoredLink;
}

export interface Assignment {
  readonly key: string | symbol;
  readonly before: unknown;
  readonly value: unknown;
}

export class Snapshot {
  /** Made for the first object that the node holds. */
  private values: Map<object, readonly unknown[]> | undefined = undefined;
  private readonly state: readonly unknown[];

  private constructor(private readonly node: object) {
    this.state = stateOfNode(node);
  }

  /** `undefined` if the node holds something whose state is out of sight, or more than `most` objects. */
  static of(node: object, most: number): Snapshot | undefined {
    const snapshot = new Snapshot(node);
    if (!snapshot.addValuesIn(snapshot.state, most)) return undefined;
    if (!snapshot.values) return snapshot;
    // The map grows while it is read.
    for (const state of snapshot.values.values()) if (!snapshot.addValuesIn(state, most)) return undefined;
    return snapshot;
  }

  /**
   * The node's own properties that have been given another value. `undefined` if anything else was touched, which need
   * not show in the record.
   */
  assignments(): Assignment[] | undefined {
    const { state: before, values } = this;
    if (values) for (const [value, state] of values) if (!isSameList(stateOfValue(value), state)) return undefined;
    const now = stateOfNode(this.node);
    if (now.length !== before.length) return undefined;
    const assignments: Assignment[] = [];
    for (let index = 0; index < now.length; index++) {
      if (Object.is(now[index], before[index])) continue;
      // From `FIRST_HELD` on, keys and values take turns.
      if (index < FIRST_HELD || index % 2 === 0) return undefined;
      assignments.push({ key: now[index - 1] as string | symbol, before: before[index], value: now[index] });
    }
    return assignments;
  }

  /** Tells whether it could. */
  private addValuesIn(state: readonly unknown[], most: number): boolean {
    for (let index = FIRST_HELD; index < state.length; index++) {
      const value = state[index];
      if (!isObject(value) || value === this.node || isImmutable(value) || this.values?.has(value)) continue;
      this.values ??= new Map();
      if (!OPEN_KINDS.has(builtInName(value)) || this.values.size >= most) return false;
      this.values.set(value, stateOfValue(value));
    }
    return true;
  }
}
