import { currentRegistry } from '../registry/components.js';
import { callHandler, interceptors } from '../registry/interceptors.js';
import { lookup } from '../registry/parts.js';
import { IObjectEvent } from '../registry/object-event.js';

/** The objects that `notify` has handled for an event: the event, and then for an `IObjectEvent` its object with it. */
export function handledObjectsOf(event: unknown): (readonly unknown[])[] {
  return IObjectEvent.providedBy(event) ? [[event], [event.object, event]] : [[event]];
}

/**
 * Calls the event's handlers in the current registry, the least specific first; then, for an `IObjectEvent`, the
 * handlers of `(event.object, event)`. An error from a handler passes through, and the remaining ones do not run.
 * @example
 * ```ts
 * import { notify, ObjectEvent, provideHandler } from 'adaptree/component';
 *
 * const log: unknown[] = [];
 * provideHandler((date) => log.push(date.getTime()), { required: [Date, ObjectEvent] });
 * notify(new ObjectEvent(new Date(0)));
 * log; // => [0]
 * ```
 */
export function notify(event: unknown): void {
  const registry = currentRegistry();
  // Both lists are fixed before any handler runs, so that a change made by one applies to the next event.
  const ofEvent = registry[lookup].handlers([event]);
  const pair = IObjectEvent.providedBy(event) ? [event.object, event] : undefined;
  const ofPair = pair && registry[lookup].handlers(pair);
  for (const handler of ofEvent) {
    if (interceptors.handler) callHandler(handler, [event], registry);
    else handler.adapt(event, registry);
  }
  if (pair && ofPair) for (const handler of ofPair) callHandler(handler, pair, registry);
}

/**
 * Like `notify`, but awaits each handler before it calls the next.
 * @example
 * ```ts
 * import { notifyAsync, provideHandler } from 'adaptree/component';
 *
 * class Saved {}
 * const log: string[] = [];
 * provideHandler(async () => log.push(await Promise.resolve('indexed')), { required: [Saved] });
 * await notifyAsync(new Saved());
 * log; // => ['indexed']
 * ```
 */
export async function notifyAsync(event: unknown): Promise<void> {
  const registry = currentRegistry();
  const calls = handledObjectsOf(event).flatMap((objects) =>
    registry[lookup].handlers(objects).map((handler) => () => handler.produce(objects, registry)),
  );
  for (const call of calls) await call();
}
