import { ownRegistry } from '@adaptree/component/internal';
import { describe, isBookkeeping, isObject, sourceOf } from '@adaptree/interface/internal';
import { MappingBase } from '../mapping/base.js';
import { isContentsKey } from '../structure/appearance.js';
import { Slot } from '../structure/slot.js';
import { expected } from './errors.js';
import { define, type Pairs } from './format.js';
import { refusal, type Way } from './way.js';

/** Where a schema's field property keeps its value. */
const FIELD_PROPERTY = 'adaptree.field:';

export function fieldPropertyName(key: string | symbol): string | undefined {
  const name = typeof key === 'symbol' ? Symbol.keyFor(key) : undefined;
  return name?.startsWith(FIELD_PROPERTY) ? name.slice(FIELD_PROPERTY.length) : undefined;
}

/** Own properties that other parts of a record cover. */
export function isStructural(object: object, key: string | symbol): boolean {
  if (typeof key === 'symbol') return Slot.at(key) !== undefined || isContentsKey(key);
  return key === '__parent__' || key === '__name__' || (key === 'storage' && object instanceof MappingBase);
}

/** What a field of this name would hide. The members of `Object` are names like any other. */
function inherited(object: object, key: string): PropertyDescriptor | undefined {
  if (key in Object.prototype) return undefined;
  for (let each = Object.getPrototypeOf(object); each !== null; each = Object.getPrototypeOf(each)) {
    const property = Object.getOwnPropertyDescriptor(each, key);
    if (property) return property;
  }
  return undefined;
}

/** Whether it is a method or an accessor. A class in a setting such as `attributesFactory` is neither. */
function isMember(property: PropertyDescriptor | undefined): boolean {
  return !!property && !property.enumerable && (!('value' in property) || typeof property.value === 'function');
}

const MOST_COMPARED = 1000;

/** Whether a value holds code or a shared service, and a new instance has the same. The constructor brings it back. */
function comesFromClass(value: unknown, fresh: unknown): boolean {
  const pairs: [unknown, unknown][] = [[value, fresh]];
  let holdsCode = false;
  for (const [a, b] of pairs) {
    if (typeof a === 'function' && typeof b === 'function') {
      if (a !== b && (a.name !== b.name || sourceOf(a) !== sourceOf(b))) return false;
      holdsCode = true;
    } else if (!isObject(a) || !isObject(b)) {
      if (!Object.is(a, b)) return false;
    } else {
      const prototype: unknown = Object.getPrototypeOf(a);
      const isData = Array.isArray(a) || prototype === Object.prototype || prototype === Map.prototype;
      if (prototype !== Object.getPrototypeOf(b) || !(isData || a === b)) return false;
      if (!isData) {
        holdsCode ||= !(a instanceof Date || a instanceof Set || ArrayBuffer.isView(a));
        continue;
      }
      const [ours, theirs] = [a, b].map((each) => (each instanceof Map ? [...each] : Object.entries(each)).flat());
      if (ours!.length !== theirs!.length || pairs.length + ours!.length > MOST_COMPARED) return false;
      ours!.forEach((part, index) => pairs.push([part, theirs![index]]));
    }
  }
  return holdsCode;
}

/** An object's own state. `fresh` is a new instance of its class. */
export function saveFields(
  object: object,
  fresh: object,
  transient: ReadonlySet<string>,
  way: Way,
): { fields: Pairs; fieldProperties: Pairs } {
  const fields: Pairs = [];
  const fieldProperties: Pairs = [];
  for (const key of Reflect.ownKeys(object)) {
    const name = fieldPropertyName(key);
    if (isStructural(object, key) || transient.has((name ?? key) as string)) continue;
    const property = Object.getOwnPropertyDescriptor(object, key)!;
    const initial = Object.getOwnPropertyDescriptor(fresh, key);
    const { value } = property;
    if (name !== undefined) {
      fieldProperties.push([name, value]);
      continue;
    }
    const isCode = 'value' in property ? comesFromClass(value, initial?.value) : !!initial && !('value' in initial);
    if (isCode || (isObject(value) && value === ownRegistry(object))) continue;

    let problem: string | undefined;
    if (typeof key === 'symbol') {
      if (isBookkeeping(key) || (initial && Object.is(value, initial.value))) continue;
      problem = 'its key is a symbol';
    } else if (!('value' in property)) problem = 'it is an accessor';
    else if (!initial && !(property.enumerable && property.writable)) problem = 'it is hidden or read-only';
    else if (!initial && isMember(inherited(object, key))) problem = 'it hides a member of its class';
    if (problem) throw refusal({ from: way, step: key }, `${problem}. Keep this state in an ordinary field.`);
    fields.push([key as string, value]);
  }
  return { fields, fieldProperties };
}

export function loadFields(object: object, fields: Pairs, fieldProperties: Pairs): void {
  for (const [key, value] of fields) {
    const own = Object.getOwnPropertyDescriptor(object, key);
    const hidden = own ?? inherited(object, key);
    if (isStructural(object, key)) expected(`no field ${describe(key)}`);
    // A field may have become a property with a setter since the file was written.
    if (hidden?.set) Reflect.set(object, key, value);
    else if (own && 'value' in own) Object.defineProperty(object, key, { value });
    else if (own || isMember(hidden)) expected(`no field ${describe(key)}, which would hide a member of the class`);
    else define(object, key, value);
  }
  for (const [name, value] of fieldProperties) {
    Object.defineProperty(object, Symbol.for(FIELD_PROPERTY + name), { value, writable: true, configurable: true });
  }
}
