import { attribute, classImplements, defineInterface, type Interface } from '@adaptree/interface';

/** An event about one object. `notify` also gives it to the handlers of `(event.object, event)`. */
export const IObjectEvent: Interface<{ readonly object: unknown }> = defineInterface<{ readonly object: unknown }>(
  'adaptree.component.IObjectEvent',
  { members: { object: attribute('What the event is about.') } },
);

/** A base class for events about one object. */
export class ObjectEvent<T = unknown> {
  constructor(
    /** What the event is about. */
    readonly object: T,
  ) {}
}
classImplements(ObjectEvent, IObjectEvent);
