import { classImplements, type Interface } from '@adaptree/interface';
import { define } from '../define.js';
import type { Field } from '../fields/field.js';

/** An event about a field of an object. */
export const IFieldEvent: Interface<{ readonly object: unknown; readonly field: Field }> =
  /* @__PURE__ */ define('IFieldEvent');
/** A field property was assigned. */
export const IFieldUpdatedEvent: Interface<FieldUpdatedEvent> = /* @__PURE__ */ define(
  'IFieldUpdatedEvent',
  IFieldEvent,
);
/** An `Object` field is about to be assigned. */
export const IBeforeObjectAssignedEvent: Interface<BeforeObjectAssignedEvent> =
  /* @__PURE__ */ define('IBeforeObjectAssignedEvent');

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

/** Sent before an `Object` field is assigned, by `set` or through a field property. */
export class BeforeObjectAssignedEvent {
  constructor(
    /** The value to be assigned. A handler may replace it. */
    public object: unknown,
    /** The name of the property. */
    readonly name: string,
    /** The object that gets the value. */
    readonly context: unknown,
  ) {}
}
classImplements(BeforeObjectAssignedEvent, IBeforeObjectAssignedEvent);
