import { putProperty } from '../values/shapes.js';
import { fieldAccessesOf } from '../base/field-getters.js';

function toJSON(this: Record<string, unknown>): Record<string, unknown> {
  const data = { ...this };
  for (const name of fieldAccessesOf(this).keys()) putProperty(data, name, this[name]);
  return data;
}

/** Makes `JSON.stringify` give field properties, unless the objects say themselves what it gives. */
export function showInJSON(holder: object): void {
  if ('toJSON' in holder || holder instanceof Array) return;
  Reflect.defineProperty(holder, 'toJSON', { value: toJSON, writable: true, configurable: true });
}
