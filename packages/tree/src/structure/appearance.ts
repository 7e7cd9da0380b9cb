import { storedFieldValues } from '@adaptree/schema/internal';
import { Slot } from './slot.js';

/** What a node shows of itself when it is printed or compared, besides its class and its fields. */
export interface Appearance {
  /** What follows the class, as in `Element: p`. */
  readonly name: string | null;
  /** Inner state that tells it from other nodes, such as a text or attributes. What is `undefined` is left out. */
  state?(): Readonly<Record<string, unknown>>;
  /** By name or by position. */
  children(): ReadonlyMap<string, unknown> | readonly unknown[];
  /** Whether the order of children that are known by name means nothing. */
  readonly isUnordered?: boolean;
}

/** The key of the method that gives a node's `Appearance`. A subclass adds to what its base gives. */
export const appearance = Symbol('adaptree.tree.appearance');

export interface Shown {
  [appearance](): Appearance;
}

/** Adds inner state to what the nodes of a class show. `state` runs only when one is printed or compared. */
export function addShownState<T extends object>(prototype: T, state: (node: T) => Record<string, unknown>): void {
  const inherited = (prototype as Shown)[appearance];
  function extended(this: T): Appearance {
    const shown = inherited.call(this);
    return { ...shown, state: () => ({ ...shown.state?.(), ...state(this) }) };
  }
  Object.defineProperty(prototype, appearance, { value: extended, writable: true, configurable: true });
}

/** What a node holds out of sight: the state of its style, its field properties, and the slots that ask to be shown. */
function stateOf(node: Shown): Record<string, unknown> {
  const parts = Object.entries(node[appearance]().state?.() ?? {});
  for (const { name, value } of storedFieldValues(node)) parts.push([name, value]);
  for (const key of Object.getOwnPropertySymbols(node)) {
    const slot = Slot.at(key);
    const value = slot?.get(node);
    if (slot?.shownAs && value !== undefined) parts.push([slot.name, slot.shownAs(value)]);
  }
  return Object.fromEntries(parts.filter(([, value]) => value !== undefined));
}

const contents = Symbol('adaptree.tree.contents');

/** Nothing is read until it is compared, as `{ ...node }` calls the getter too, and listing may be work. */
const CONTENTS: PropertyDescriptor = {
  get(this: Shown) {
    const shown = this[appearance]();
    const state = (): unknown => stateOf(this);
    return {
      name: shown.name,
      get state() {
        return state();
      },
      get children() {
        return shown.isUnordered ? shown.children() : [...shown.children()];
      },
    };
  },
  // `Object.assign(node, other)` has nothing to take over.
  set() {},
  enumerable: true,
  configurable: true,
};

/** Lets `deepStrictEqual` and its kin, which see enumerable own properties only, tell trees apart. For constructors. */
export function exposeContents(node: object): void {
  Reflect.defineProperty(node, contents, CONTENTS);
}

export function isContentsKey(key: PropertyKey): boolean {
  return key === contents;
}

export function labelOf(node: Shown): string {
  const { name } = node[appearance]();
  return name ? `${node.constructor.name}: ${name}` : node.constructor.name;
}

/** A map, an array or an object that Node prints as the node should look. */
function standInFor(node: Shown): object {
  const shown = node[appearance]();
  const fields = Object.entries(node).filter(([key]) => key !== '__parent__' && key !== '__name__');
  const properties = [...Object.entries(stateOf(node)), ...fields];
  let children: ReturnType<Appearance['children']> = [];
  try {
    children = shown.children();
  } catch (error) {
    properties.push(['children', `not listed: ${String(error)}`]);
  }
  const isEmpty = ('size' in children ? children.size : children.length) === 0;
  const standIn = isEmpty ? {} : 'size' in children ? new Map(children) : [...children];

  const Labelled = class extends (standIn.constructor as ObjectConstructor) {};
  Object.defineProperty(Labelled, 'name', { value: node.constructor.name });
  Object.defineProperty(Labelled.prototype, Symbol.toStringTag, { value: shown.name ?? '' });
  for (const [key, value] of properties) {
    // An array has a `length` of its own, which is why this may fail.
    Reflect.defineProperty(standIn, key, { value, enumerable: true, configurable: true });
  }
  return Object.setPrototypeOf(standIn, Labelled.prototype);
}

const beingPrinted = new WeakSet<object>();

type Inspect = (value: unknown, options: object) => string;

function inspectNode(this: Shown, depth: number | null, options: object, inspect?: Inspect): unknown {
  // A class's prototype inherits this method, but is no node.
  if (!Object.hasOwn(this, contents) || !inspect) return this;
  if (beingPrinted.has(this)) return `[Circular ${labelOf(this)}]`;
  if (depth !== null && depth < 0) return `[${labelOf(this)}]`;
  beingPrinted.add(this);
  try {
    return inspect(standInFor(this), { ...options, depth });
  } finally {
    beingPrinted.delete(this);
  }
}

function nodeToString(this: Shown): string {
  return labelOf(this);
}

/** Gives a class of nodes `toString`, and its look in `console.log`. */
export function makePrintable(prototype: object): void {
  Object.defineProperties(prototype, {
    toString: { value: nodeToString, writable: true, configurable: true },
    [Symbol.for('nodejs.util.inspect.custom')]: { value: inspectNode, writable: true, configurable: true },
  });
}
