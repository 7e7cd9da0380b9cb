import { specOf } from '@adaptree/interface/internal';
import type { Components } from '../registry/components.js';
import { runInScope, type Scope } from '../registry/current.js';
import { lineage, lookup, tables } from '../registry/parts.js';
import type { Registration } from '../registry/registration.js';
import { mayBeHandled } from '../registry/tables.js';
import { handledObjectsOf } from './notify.js';

/** One call of one handler. */
export interface Delivery {
  (): void;
  /** The registration of that handler, by which deliveries to the same one can be told. */
  readonly handler: object;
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

  /** Whether a handler takes some object together with this event. */
  hearsObjectsOf(event: unknown): boolean {
    if (!mayBeHeard(event)) return false;
    const spec = specOf(event);
    const takesPair = ({ specs }: Registration): boolean => specs.length === 2 && spec.implies(specs[1]!);
    return this.findListeners().some(({ scope, includes = everyRegistry }) =>
      scope.registry[lineage].order.some((each) => includes(each) && each[tables].list('handler').some(takesPair)),
    );
  }

  private deliveries(objects: readonly unknown[]): Delivery[] {
    if (!mayBeHeard(objects.at(-1))) return [];
    const scopes = new Map<Registration, Scope>();
    // The last listener's handlers run first, and a shared handler keeps that early turn.
    for (const { scope, includes = everyRegistry } of this.findListeners().toReversed()) {
      for (const handler of scope.registry[lookup].handlers(objects)) {
        if (includes(handler.registry)) scopes.set(handler, scope);
      }
    }
    return Array.from(scopes, ([handler, scope]) => {
      const deliver = (): void => void runInScope(scope, () => handler.produce(objects, scope.registry));
      return Object.assign(deliver, { handler });
    });
  }
}

function everyRegistry(): boolean {
  return true;
}
