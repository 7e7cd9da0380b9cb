import { putProperty } from '../values/shapes.js';
import { fieldAccessesOf } from '../base/field-getters.js';

function toJSON(this: Record<string, unknown>): Record<string, unknown> {
  const data = { ...this };
  for (const name of fieldAccessesOf(this).keys()) putProperty(data, name, this[name]);
  // It would bring along every field of every ancestor.
  delete data.__parent__;
  return data;
}

/** Makes `JSON.stringify` give field properties, unless the objects say themselves what it gives. */
export function showInJSON(owner: object): void {
  if ('toJSON' in owner || owner instanceof Array) return;
  Reflect.defineProperty(owner, 'toJSON', { value: toJSON, writable: true, configurable: true });
}
