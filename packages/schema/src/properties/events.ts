import { attribute, classImplements, type Interface } from '@adaptree/interface';
import type { Field } from '../base/field.js';
import { IField } from '../basic/markers.js';
import { define } from '../define.js';
import { ObjectField } from '../fields/object.js';

/** An event about a field of an object. */
export const IFieldEvent: Interface<{ readonly object: unknown; readonly field: Field }> = /* @__PURE__ */ define(
  'IFieldEvent',
  [],
  () => ({ object: attribute(), field: new ObjectField({ title: 'Field', schema: IField }) }),
);
/** A field property was assigned. */
export const IFieldUpdatedEvent: Interface<FieldUpdatedEvent> = /* @__PURE__ */ define(
  'IFieldUpdatedEvent',
  [IFieldEvent],
  () => ({ oldValue: attribute(), newValue: attribute() }),
);

/** Sent after a field property is assigned. */
export class FieldUpdatedEvent {
  constructor(
    /** The object that was changed. */
    readonly object: unknown,
    /** The field, bound to that object. */
    readonly field: Field,
    /** The value before, which may be the default. */
    readonly oldValue: unknown,
    /** The value now. */
    readonly newValue: unknown,
  ) {}
}
classImplements(FieldUpdatedEvent, IFieldUpdatedEvent);
