import { declareOpenGetter } from '@adaptree/copy/internal';
import { badArgument } from '@adaptree/interface/internal';
import { addFieldGetter, chainOf, getterOf } from '../base/field-getters.js';
import { Field } from '../base/field.js';
import { checkHiddenMember } from './hidden-members.js';
import { Slot } from './slot.js';
import { standInFor } from './stored-values.js';
import { showInJSON } from './to-json.js';

export function checkField(field: unknown): Field {
  if (field instanceof Field) return field;
  throw badArgument('The field of a field property', "a field, such as IPage.get('title')", field);
}

/** The parts of one field property. */
export interface GetterAndSetter {
  get(this: object): unknown;
  set(this: object, value: unknown): void;
  /** Takes what an object's initializer gave. */
  initialize(object: object, value: unknown): void;
}

/**
 * A descriptor is not told where it is put, so the first use looks that up.
 * `initialOf` gives the value of an initializer that runs where this property cannot see it.
 */
export function getterAndSetter(field: Field, name?: string, initialOf?: (object: object) => unknown): GetterAndSetter {
  let found: Slot | undefined;

  function locate(object: object): Slot {
    for (const owner of chainOf(object)) {
      const key = Object.getOwnPropertyNames(owner).find((each) => getterOf(owner, each) === get);
      if (key === undefined) continue;
      checkHiddenMember(owner, key, field);
      showInJSON(owner);
      return new Slot(field, name ?? key);
    }
    return new Slot(field, name ?? field.__name__);
  }

  function slotOf(object: object): Slot {
    return (found ??= locate(object));
  }

  function initialize(object: object, value: unknown): void {
    const slot = slotOf(object);
    if (value !== undefined) slot.initialize(object, value);
  }

  function initializedSlotOf(object: object): Slot {
    const slot = slotOf(object);
    if (initialOf && !slot.holds(object)) initialize(object, initialOf(object));
    return slot;
  }

  function get(this: object): unknown {
    return initializedSlotOf(this).read(this);
  }

  function set(this: object, value: unknown): void {
    initializedSlotOf(this).write(this, value);
  }

  /** Makes the value that a later read would make anew, so that a copy has it too. */
  function settle(object: object): object | undefined {
    try {
      const slot = initializedSlotOf(object);
      if (field.defaultFactory) slot.read(object);
    } catch {
      // A factory may need a property that is not set yet. Then there is no value to keep, and a read says why.
    }
    return standInFor(object);
  }

  addFieldGetter(get, {
    field,
    storedName: (object) => slotOf(object).name,
    read: (object) => get.call(object),
  });
  declareOpenGetter(get, settle);
  return { get, set, initialize };
}
