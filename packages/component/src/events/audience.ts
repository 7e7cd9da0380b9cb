import { rootSpec, specOf } from '@adaptree/interface/internal';
import { asPublic, type Components, type Scope } from '../registry/components.js';
import { runInScope } from '../registry/current.js';
import { callHandler } from '../registry/interceptors.js';
import { lineage, lookup, tables } from '../registry/parts.js';
import type { Registration } from '../registry/registration.js';
import { mayBeHandled } from '../registry/tables.js';
import { handledObjectsOf } from './notify.js';

/** One call of one handler. */
export interface Delivery {
  /** Gives what the handler gives. */
  (): unknown;
  /** The registration of that handler, by which deliveries to the same one can be told. */
  readonly handler: object;
}

/** A handler, with the site in which it is to run. */
export interface BoundHandler {
  readonly registration: object;
  /** Calls it with any two arguments, and gives its result, which may be a promise. */
  call(object: unknown, detail: unknown): unknown;
}

/** A registry that hears events, with what is current while its handlers run. */
export interface Listener {
  readonly scope: Scope;
  /** Which of the registry and its bases take part. The default is all. */
  readonly includes?: (registry: Components) => boolean;
}

/** Whether any registry may have a handler of this event. If not, there is no need to find its audience. */
export function mayBeHeard(event: unknown): boolean {
  return mayBeHandled(specOf(event));
}

/** Several registries that hear the same events. A handler that they share is called once, for the first of them. */
export class Audience {
  /** `findListeners` runs only for an event that may be heard. */
  constructor(private readonly findListeners: () => readonly Listener[]) {}

  /** The calls that `notify(event)` would make. */
  deliveriesOf(event: unknown): Delivery[] {
    return handledObjectsOf(event).flatMap((objects) => this.deliveries(objects));
  }

  /** The calls that `handle(object, event)` would make. */
  deliveriesFor(object: unknown, event: unknown): Delivery[] {
    return this.deliveries([object, event]);
  }

  notify(event: unknown): void {
    for (const deliver of this.deliveriesOf(event)) deliver();
  }

  /**
   * The handlers of `(object, topic)`, in the order of an event's. A topic is a constant that provides a package's private
   * interfaces. It is no event, so a handler that takes any event is left out.
   */
  handlersOf(object: unknown, topic: object): BoundHandler[] {
    const handlers = [...this.scopesOfHandlers([object, topic])].filter(([handler]) => !takesAnyEvent(handler));
    return handlers.map(([registration, scope]) => ({
      registration,
      call: (...objects) => runInScope(scope, () => registration.produce(objects, scope.registry)),
    }));
  }

  /** Whether `handlersOf` would find one for some object. */
  hasHandlersOf(topic: object): boolean {
    return this.hasHandlerOfPair(topic, (handler) => !takesAnyEvent(handler));
  }

  /** Whether a handler takes some object together with this event. */
  hearsObjectsOf(event: unknown): boolean {
    return this.hasHandlerOfPair(event, () => true);
  }

  private hasHandlerOfPair(event: unknown, counts: (handler: Registration) => boolean): boolean {
    if (!mayBeHeard(event)) return false;
    const spec = specOf(event);
    const takesPair = (handler: Registration): boolean =>
      handler.specs.length === 2 && spec.implies(handler.specs[1]!) && counts(handler);
    return this.findListeners().some(({ scope, includes = everyRegistry }) =>
      scope.registry[lineage].order.some((each) => includes(each) && each[tables].list('handler').some(takesPair)),
    );
  }

  private deliveries(objects: readonly unknown[]): Delivery[] {
    if (!mayBeHeard(objects.at(-1))) return [];
    return Array.from(this.scopesOfHandlers(objects), ([handler, scope]) => {
      const deliver = (): unknown => runInScope(scope, () => callHandler(handler, objects, scope.registry));
      return Object.assign(deliver, { handler });
    });
  }

  private scopesOfHandlers(objects: readonly unknown[]): Map<Registration, Scope> {
    const scopes = new Map<Registration, Scope>();
    // The last listener's handlers run first, and a shared handler keeps that early turn.
    for (const { scope, includes = everyRegistry } of this.findListeners().toReversed()) {
      for (const handler of scope.registry[lookup].handlers(objects)) {
        if (includes(asPublic(handler).registry)) scopes.set(handler, scope);
      }
    }
    return scopes;
  }
}

function takesAnyEvent({ specs }: Registration): boolean {
  const event = specs.at(-1);
  return event === rootSpec || event?.owner === Object;
}

function everyRegistry(): boolean {
  return true;
}
