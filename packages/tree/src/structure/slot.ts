import { onRefusal } from './change.js';
import { STATE_KINDS, type StateKind } from './state-kinds.js';

type WithSlots<T> = Record<symbol, T | undefined>;

const slots = new Map<PropertyKey, Slot<unknown>>();

/**
 * A piece of a node's inner state. It is a hidden own property, as `clone` refuses `#private` members and cannot see
 * into a `WeakMap`, and as a string key could collide with a subclass's field.
 */
export class Slot<T> {
  /** The kind of its name, if there is one. */
  readonly kind: StateKind;
  private readonly key: symbol;

  constructor(
    readonly name: string,
    /** What a shallow copy gets in this slot. Without it, the slot starts empty. */
    readonly forShallowCopy?: (value: T, copy: object) => T,
    /** What stands for its value when a node is printed or compared. Without it, or for `undefined`, nothing does. */
    readonly shownAs?: (value: T) => unknown,
  ) {
    this.key = Symbol(`adaptree.tree.${name}`);
    this.kind = STATE_KINDS.find((kind) => kind === name) ?? 'content';
    slots.set(this.key, this as Slot<unknown>);
  }

  static at(key: PropertyKey): Slot<unknown> | undefined {
    return slots.get(key);
  }

  get(node: object): T | undefined {
    return (node as WithSlots<T>)[this.key];
  }

  set<V extends T | undefined>(node: object, value: V): V {
    if (Object.hasOwn(node, this.key)) (node as WithSlots<T>)[this.key] = value;
    else Object.defineProperty(node, this.key, { value, writable: true, configurable: true });
    return value;
  }

  /** A `set` that a refusal takes back. */
  assign(node: object, value: T | undefined): void {
    const before = this.get(node);
    this.set(node, value);
    onRefusal(() => this.set(node, before));
  }
}
