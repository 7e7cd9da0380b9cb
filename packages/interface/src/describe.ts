import { specOf } from './object-specs.js';
import { specKey, type Spec } from './spec.js';
import type { Interface } from './interface.js';

/** What a later package tells this one about an interface that it defines. */
export interface Extras {
  /** Advice for when adapting to the interface fails. */
  hint?: string;
  /** The path of an object that provides the interface. */
  pathOf?(object: unknown): string;
  /** The last resort of adaptation. */
  fallback?(object: unknown): unknown;
}

export const extras = new WeakMap<Interface, Extras>();

export function withExtras<I extends Interface>(iface: I, added: Extras): I {
  extras.set(iface, added);
  return iface;
}

/** Whether a value was made by `defineInterface`, in this installed copy of adaptree. */
export function isInterface(value: unknown): value is Interface {
  return typeof value === 'function' && (value as { [specKey]?: Spec })[specKey]?.iface === value;
}

/** Text of any length, cut in the middle to fit a message. */
export function abridge(text: string): string {
  return text.length > 200 ? `${text.slice(0, 100)}…${text.slice(-100)}` : text;
}

/** Names a value in a message: `Folder at /docs`. It never throws. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(abridge(value));
  if (Object(value) !== value) return String(value);
  let label = typeof value === 'function' ? 'a function' : 'an object';
  try {
    label = (typeof value === 'function' ? value.name : (value as object).constructor?.name) || label;
    for (const iface of specOf(value).interfaces) {
      const path = extras.get(iface)?.pathOf?.(value);
      if (path) return `${label} at ${abridge(path)}`;
    }
  } catch {
    // An object without a path goes by its class alone.
  }
  return String(label);
}
