import { describe } from '@adaptree/interface/internal';
import { restoreFieldValue } from '@adaptree/schema/internal';
import { expected } from '../errors.js';
import { asStrings, define } from '../format.js';
import { inherited, isMember, isStructural } from '../types/instances.js';
import { pairsIn, type Parts } from './codec.js';

function loadField(object: object, key: string, value: unknown): void {
  if (isStructural(object, key)) expected(`no field ${describe(key)}`);
  const own = Object.getOwnPropertyDescriptor(object, key);
  const hidden = own ?? inherited(object, key);
  // A field may have become a property with a setter since the file was written.
  if (own?.writable) (object as Parts)[key] = value;
  else if (hidden?.set) Reflect.set(object, key, value);
  else if (own && 'value' in own) Object.defineProperty(object, key, { value });
  else if (own || isMember(hidden)) expected(`no field ${describe(key)}, which would hide a member of the class`);
  else define(object, key, value);
}

function deleteField(object: object, key: string): void {
  const isGone = !isStructural(object, key) && Reflect.deleteProperty(object, key);
  if (!isGone) expected(`no deleted field ${describe(key)}, which the class does not give up`);
}

export function loadFields(object: object, parts: Parts): void {
  if (parts.deletedFields !== undefined) {
    for (const key of asStrings(parts.deletedFields, 'deletedFields')) deleteField(object, key);
  }
  for (const [key, value] of pairsIn(parts, 'fields')) loadField(object, key, value);
  const unwritten = parts.unwritten === undefined ? undefined : asStrings(parts.unwritten, 'unwritten');
  for (const [name, value] of pairsIn(parts, 'fieldProperties')) {
    // What is no field property any more is a field like any other.
    if (!restoreFieldValue(object, name, value, unwritten?.includes(name))) loadField(object, name, value);
  }
}
