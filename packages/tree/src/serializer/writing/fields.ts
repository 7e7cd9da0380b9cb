import { ownRegistry } from '@adaptree/component/internal';
import { isObject } from '@adaptree/interface/internal';
import { storedFieldValues, type StoredValue } from '@adaptree/schema/internal';
import type { Pairs } from '../format.js';
import { inherited, isMember, isStructural } from '../types/instances.js';
import type { Path } from './code.js';
import type { Run } from './run.js';
import type { Sample } from './sample.js';
import { refusal, type Way } from './way.js';

function whyUnsavable(object: object, key: string | symbol, property: PropertyDescriptor, isNew: boolean) {
  if (typeof key === 'symbol') return 'its key is a symbol';
  if (!('value' in property)) return 'it is an accessor';
  if (isNew && !(property.enumerable && property.writable)) return 'it is hidden or read-only';
  if (isNew && isMember(inherited(object, key))) return 'it hides a member of its class';
  return undefined;
}

/** The fields that the constructor makes, and that the object has lost. */
export function deletedFieldsOf(object: object, sample: Sample): string[] {
  return sample.fieldNames.filter((key) => !Object.hasOwn(object, key));
}

/** An object's own fields. Where code stands among data, its place is put into `codePlaces`. */
export function fieldsOf(object: object, sample: Sample, run: Run, codePlaces: Map<unknown, Path>, way: Way): Pairs {
  const { transient } = sample.type;
  const fields: Pairs = [];
  for (const key of Reflect.ownKeys(object)) {
    if (isStructural(object, key) || transient.has(key as string)) continue;
    const property = Object.getOwnPropertyDescriptor(object, key)!;
    const initial = sample.properties.get(key);
    const { value } = property;
    if (initial && !('value' in property) && !('value' in initial)) continue;
    if (initial && typeof key === 'symbol' && 'value' in property && Object.is(value, initial.value)) continue;
    if (isObject(value)) {
      if (value === ownRegistry(object)) continue;
      const code = isObject(initial?.value) ? run.code.find(String(key), value, initial.value) : undefined;
      if (code?.isWholeField) continue;
      for (const [each, path] of code?.places ?? []) codePlaces.set(each, path);
    }
    const problem = whyUnsavable(object, key, property, !initial);
    if (problem) throw refusal({ from: way, step: key }, `${problem}. Keep this state in an ordinary field.`);
    fields.push([key as string, value]);
  }
  return fields;
}

/** A plain default is written too, as the class may get another. No value is none, and a shared instance stays out. */
function isWorthSaving({ name, value, isHeld }: StoredValue, sample: Sample, run: Run): boolean {
  if (isObject(value) && sample.sharedDefaults.get(name)?.includes(value)) return run.isData(value);
  return isHeld || (value != null && typeof value !== 'symbol' && typeof value !== 'function');
}

export function fieldPropertiesOf(object: object, sample: Sample, run: Run): StoredValue[] {
  const { transient } = sample.type;
  return storedFieldValues(object).filter(
    (stored) => !transient.has(stored.name) && isWorthSaving(stored, sample, run),
  );
}
