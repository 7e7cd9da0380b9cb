import { ownRegistry } from '@adaptree/component/internal';
import { isObject } from '@adaptree/interface/internal';
import { storedFieldValues, type StoredValue } from '@adaptree/schema/internal';
import type { Pairs } from '../format.js';
import { refusal } from '../path.js';
import { inherited, isMember, isStructural } from '../types/instances.js';
import { mayHoldCode } from './code.js';
import type { Codec, Saving } from './codec.js';
import { loadFields } from './load-fields.js';
import type { Sample } from './sample.js';

function whyUnsavable(object: object, key: string | symbol, property: PropertyDescriptor, isNew: boolean) {
  if (typeof key === 'symbol') return 'its key is a symbol';
  if (!('value' in property)) return 'it is an accessor';
  if (isNew && !(property.enumerable && property.writable)) return 'it is hidden or read-only';
  if (isNew && isMember(inherited(object, key))) return 'it hides a member of its class';
  return undefined;
}

/** Whether the constructor brings back all of a property, which then need not be written. */
function isLeftToConstructor(object: object, key: string | symbol, property: PropertyDescriptor, saving: Saving) {
  const { value } = property;
  const isAccessor = !('value' in property);
  if (typeof key === 'string' && !isAccessor && !mayHoldCode(value)) return false;
  if (isObject(value) && value === ownRegistry(object)) return true;

  const initial = Object.getOwnPropertyDescriptor(saving.sample.instance(), key);
  if (!initial) return false;
  if (isAccessor) return !('value' in initial);
  if (typeof key === 'symbol' && Object.is(value, initial.value)) return true;
  if (!isObject(value) || !isObject(initial.value)) return false;
  return saving.findCode(String(key), value, initial.value)?.isWholeField === true;
}

function fieldsOf(object: object, saving: Saving): Pairs {
  const { type, fieldNames } = saving.sample;
  const fields: Pairs = [];
  for (const key of Reflect.ownKeys(object)) {
    if (isStructural(object, key) || type.transient.has(key as string)) continue;
    const property = Object.getOwnPropertyDescriptor(object, key)!;
    if (isLeftToConstructor(object, key, property, saving)) continue;
    // Most fields are where the constructor put them, which spares the search.
    const isNew = fieldNames[fields.length] !== key && !fieldNames.includes(key as string);
    const problem = whyUnsavable(object, key, property, isNew);
    if (problem) throw refusal({ from: saving.path, step: key }, `${problem}. Keep this state in an ordinary field.`);
    fields.push([key as string, property.value]);
  }
  return fields;
}

/** The fields that the constructor makes, and that the object has lost. */
function deletedFieldsOf(object: object, { fieldNames }: Sample): string[] {
  return fieldNames.filter((key) => !Object.hasOwn(object, key));
}

/** A plain default is written too, as the class may get another. No value is none, and a shared instance stays out. */
function isWorthSaving({ name, value, isHeld }: StoredValue, saving: Saving): boolean {
  const { type, sharedDefaults } = saving.sample;
  if (type.transient.has(name)) return false;
  if (isObject(value) && sharedDefaults?.get(name)?.includes(value)) return saving.isData(value);
  return isHeld || (value != null && typeof value !== 'symbol' && typeof value !== 'function');
}

export const fieldsCodec: Codec = {
  applies: () => true,
  parts: ['fields', 'deletedFields', 'fieldProperties', 'unwritten'],
  save(node, saving) {
    const { sample } = saving;
    // First, as making a default may set fields.
    const properties = sample.sharedDefaults && storedFieldValues(node).filter((each) => isWorthSaving(each, saving));
    const fields = fieldsOf(node, saving);
    const deletedFields = deletedFieldsOf(node, sample);
    if (!properties) return fields.length + deletedFields.length > 0 ? { fields, deletedFields } : undefined;
    return {
      fields,
      deletedFields,
      fieldProperties: properties.map(({ name, value }) => [name, value]),
      unwritten: properties.filter(({ isDefault }) => isDefault).map(({ name }) => name),
    };
  },
  load: loadFields,
};
