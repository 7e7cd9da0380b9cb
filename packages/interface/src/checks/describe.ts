import { specOf } from '../specs/object-specs.js';
import { specKey, type Spec } from '../specs/spec.js';
import type { Interface } from '../model/interface.js';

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
    for (const { abilities } of specOf(value).order) {
      const path = abilities?.pathOf?.(value);
      if (path) return `${label} at ${abridge(path)}`;
    }
  } catch {
    // An object without a path goes by its class alone.
  }
  return String(label);
}
