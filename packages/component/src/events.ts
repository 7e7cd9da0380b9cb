import { classImplements, defineInterface, Interface } from '@adaptree/interface';
import { specOf } from '@adaptree/interface/internal';
import { currentRegistry } from './current.js';
import { forgetSighting, recordSighting } from './near-misses.js';
import type { Entry, Registration } from './registration.js';
import type { Watcher } from './registry.js';

/** An event about one object. `notify` also gives it to the handlers of `(event.object, event)`. */
export const IObjectEvent: Interface<{ readonly object: unknown }> = defineInterface<{ readonly object: unknown }>(
  'adaptree.component.IObjectEvent',
);

/** A base class for events about one object. */
export class ObjectEvent<T = unknown> {
  constructor(
    /** What the event is about. */
    readonly object: T,
  ) {}
}
classImplements(ObjectEvent, IObjectEvent);

/** A registry has changed. */
export class RegistrationEvent extends ObjectEvent<Registration> {}

/** Sent after a registration is made. */
export class Registered extends RegistrationEvent {}

/** Sent after a registration is removed or replaced. */
export class Unregistered extends RegistrationEvent {}

/** Both lists are fixed before any handler runs, so that a change made by one applies to the next event. */
function handlersOf(event: unknown): [own: readonly Entry[], ofObject: readonly Entry[], object: unknown] {
  const registry = currentRegistry();
  const spec = specOf(event);
  const own = registry.findAll('handler', Interface, [spec]);
  if (!IObjectEvent.providedBy(event)) return [own, [], undefined];
  const { object } = event;
  return [own, registry.findAll('handler', Interface, [specOf(object), spec]), object];
}

/**
 * Calls the event's handlers in the current registry, the least specific first; then, for an `IObjectEvent`, the
 * handlers of `(event.object, event)`. An error from a handler passes through, and the remaining ones do not run.
 */
export function notify(event: unknown): void {
  const [own, ofObject, object] = handlersOf(event);
  for (const handler of own) handler.invoke!(event);
  for (const handler of ofObject) handler.invoke!(object, event);
}

/** Like `notify`, but awaits each handler before it calls the next. */
export async function notifyAsync(event: unknown): Promise<void> {
  const [own, ofObject, object] = handlersOf(event);
  for (const handler of own) await handler.invoke!(event);
  for (const handler of ofObject) await handler.invoke!(object, event);
}

export const announcer: Watcher = {
  changed(added, removed) {
    if (removed) forgetSighting(removed);
    if (added?.home.site) recordSighting(added);
    if (removed) notify(new Unregistered(removed));
    if (added) notify(new Registered(added));
  },
};
