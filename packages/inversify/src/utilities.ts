// Utilities in both directions: from a container to a registry, and from a registry to a container.
import { getSiteManager, UtilityCycleError, type Components } from '@adaptree/component';
import { registriesInOrder } from '@adaptree/component/internal';
import type { Interface } from '@adaptree/interface';
import { getOrCreate } from '@adaptree/interface/internal';
import { onBehalfOf } from './asking.js';
import type { Connection } from './connection.js';
import type { Bound, Container, Context, Request } from './container.js';
import { isOptionalInjection, takeOptionalQuestion } from './questions.js';
import { servicesOf } from './services.js';

/** The utilities that containers are building now, outermost first. */
const building: { connection: Connection; iface: Interface; name: string }[] = [];

/** The ids of the bindings that `bindToUtility` has made. */
const bridged = new WeakMap<Container, Set<number>>();

function isBuilding(connection: Connection, iface: Interface, name: string): boolean {
  for (const each of building) {
    if (each.connection === connection && each.iface === iface && each.name === name) return true;
  }
  return false;
}

function buildsOn(registry: Components, base: Components): boolean {
  return registry === base || registriesInOrder(registry).includes(base);
}

function cycleOf(iface: Interface): UtilityCycleError {
  return new UtilityCycleError([iface.name, 'the container', iface.name]);
}

/** What the container of the asked registry's site has bound, or `undefined`. */
export function resolveUtility(provider: Connection, asked: Components, iface: Interface, name: string): unknown {
  const connection = provider.answering(asked);
  if (isBuilding(connection, iface, name)) throw cycleOf(iface);
  const container = connection.isNested ? connection.resolver.container : connection.container;
  const options = { name: name === '' ? undefined : name, optional: true };
  building.push({ connection, iface, name });
  try {
    return onBehalfOf(asked, () => container.get(iface, options));
  } finally {
    building.pop();
  }
}

/** The current registry, if it builds on that of the container that was asked, and else that one. */
function lookUp(owner: Connection, context: Context, iface: Interface, name: string, isOptional: boolean): unknown {
  const asker = owner.askerIn(context);
  const home = buildsOn(asker.registry, owner.registry) ? asker.registry : owner.registry;
  const current = getSiteManager();
  const nearest = buildsOn(current, home) ? current : home;
  // A registry that is waiting for this very value would only send the question back.
  const isFree = (each: Components) => !isBuilding(owner.answering(each), iface, name);
  const registry = building.length === 0 ? nearest : [nearest, home].find(isFree);
  if (registry) return isOptional ? registry.queryUtility(iface, name) : registry.getUtility(iface, name);

  const above = registriesInOrder(home).find(isFree);
  const utility = above?.queryUtility(iface, name);
  if (utility === undefined) throw cycleOf(iface);
  return utility;
}

/** Binds an interface, under one name, to the utility. */
export function bindToUtility(owner: Connection, iface: Interface, name: string): Bound[] {
  const { container } = owner;
  const ours = getOrCreate(bridged, container, () => new Set<number>());

  function fits(request: Request): boolean {
    if ((request.name ?? '') !== name) return false;
    // A utility has no tags, so a binding that is made for them goes first.
    const bindings = request.tags.size > 0 ? servicesOf(container).bindingService.get(iface) : undefined;
    return ![...(bindings ?? [])].some((binding) => !ours.has(binding.id) && binding.isSatisfiedBy(request));
  }

  // Plans are cached, and only a plan knows who asks. So optional injections have a binding of their own.
  return [false, true].map((isForOptional) => {
    const bound = container
      .bind(iface)
      .toDynamicValue((context) =>
        lookUp(owner, context, iface, name, takeOptionalQuestion(iface, name) || isForOptional),
      )
      .inTransientScope()
      .when((request) => fits(request) && isOptionalInjection(request, container) === isForOptional);
    ours.add(bound.getIdentifier().id);
    return bound;
  });
}
