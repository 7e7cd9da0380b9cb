import { audienceOf, mayBeHeard } from '@adaptree/component/internal';
import { attribute, classImplements, type Interface } from '@adaptree/interface';
import { define } from '../define.js';

/** An `Object` field is about to be assigned. */
export const IBeforeObjectAssignedEvent: Interface<BeforeObjectAssignedEvent> = /* @__PURE__ */ define(
  'IBeforeObjectAssignedEvent',
  [],
  () => ({ object: attribute(), name: attribute(), context: attribute() }),
);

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

/** Sends `BeforeObjectAssignedEvent`, and gives what is to be assigned. */
export function announce(value: unknown, name: string, context: object): unknown {
  const event = new BeforeObjectAssignedEvent(value, name, context);
  if (mayBeHeard(event)) audienceOf(context).notify(event);
  return event.object;
}
