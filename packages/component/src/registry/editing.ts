import { isRecording, report } from './changes.js';
import type { Key } from './keys.js';
import { Matches } from './matching.js';
import { mayCloseCycle } from './order-graph.js';
import { inDeclaredOrder } from './ordering.js';
import { lineage, tables } from './parts.js';
import type { Registration, Registry } from './registration.js';

/** Adds a registration to its registry, in place of the one that has its key. */
export function add(registration: Registration): Registration {
  // A recorder does this later, for all its changes together.
  if (!isRecording()) refuseCycleOfNames(registration);
  const removed = registration.registry[tables].add(registration);
  report({ added: registration, removed });
  return registration;
}

/** Removes the registrations of that value or factory under a key or, given `undefined`, all. Tells whether any went. */
export function removeAt(registry: Registry, key: Key, which: unknown): boolean {
  const doomed = registry[tables]
    .at(key)
    .filter(({ factory, component }) => which === undefined || which === factory || Object.is(which, component));
  // All go before any event is sent, so that a handler that throws leaves no removal half done.
  for (const removed of doomed) registry[tables].remove(removed);
  for (const removed of doomed) report({ removed });
  if (doomed.length === 0) report({ missed: { registry, key } });
  return doomed.length > 0;
}

/** A cycle that only another lookup meets, with more specific objects or further registries, is found by that lookup. */
export function refuseCycleOfNames(added: Registration): void {
  const { registry, kind, provided, specs, name, before, after } = added;
  if (before.length === 0 && after.length === 0) return;
  const { order } = registry[lineage];
  const graphs = order.flatMap((each) => each[tables].orderGraph ?? []);
  if (!mayCloseCycle(added, graphs)) return;
  const others = new Matches(order, kind, provided, specs).bestOfEachName().filter((each) => each.name !== name);
  inDeclaredOrder([...others, added]);
}
