import type { Interface } from '@adaptree/interface';
import { checkInterface, checkString } from '@adaptree/interface/internal';
import { engineOf, utilityOf } from './components.js';
import { currentRegistry } from './current.js';
import { ComponentLookupError } from './errors.js';
import { failLookup, label } from './near-misses.js';
import { getSiteManager } from './sites.js';
import { best } from './table.js';

/** The result of the current registry's best adapter, or `undefined`. */
export function queryAdapter<T>(object: unknown, iface: Interface<T>, name?: string): T | undefined {
  return currentRegistry().facade.queryAdapter(object, iface, name);
}

/** Like `queryAdapter`, but throws `ComponentLookupError`. */
export function getAdapter<T>(object: unknown, iface: Interface<T>, name?: string): T {
  return currentRegistry().facade.getAdapter(object, iface, name);
}

/** The result of the current registry's best adapter of several objects, or `undefined`. */
export function queryMultiAdapter<T>(objects: readonly unknown[], iface: Interface<T>, name?: string): T | undefined {
  return currentRegistry().facade.queryMultiAdapter(objects, iface, name);
}

/** Like `queryMultiAdapter`, but throws `ComponentLookupError`. */
export function getMultiAdapter<T>(objects: readonly unknown[], iface: Interface<T>, name?: string): T {
  return currentRegistry().facade.getMultiAdapter(objects, iface, name);
}

/** The result of the current registry's best adapter of each name. */
export function getAdapters<T>(objects: readonly unknown[], iface: Interface<T>): Map<string, T> {
  return currentRegistry().facade.getAdapters(objects, iface);
}

/** The current registry's best utility, or `undefined`. */
export function queryUtility<T>(iface: Interface<T>, name = ''): T | undefined {
  return utilityOf(currentRegistry().findUtility(iface, name)) as T | undefined;
}

/** Like `queryUtility`, but throws `ComponentLookupError`. */
export function getUtility<T>(iface: Interface<T>, name = ''): T {
  return queryUtility(iface, name) ?? failLookup(currentRegistry(), 'utility', [], iface, name);
}

/** The current registry's best utility of each name. */
export function getUtilitiesFor<T>(iface: Interface<T>): Map<string, T> {
  return currentRegistry().facade.getUtilitiesFor(iface);
}

/** Every utility that the current registry has for an interface, overridden ones too. */
export function getAllUtilitiesRegisteredFor<T>(iface: Interface<T>): T[] {
  return currentRegistry().facade.getAllUtilitiesRegisteredFor(iface);
}

/** The results of every subscription adapter that matches in the current registry. */
export function subscribers<T>(objects: readonly unknown[], iface: Interface<T>): T[] {
  return currentRegistry().facade.subscribers(objects, iface);
}

/** Calls every handler that matches in the current registry. */
export function handle(...objects: unknown[]): void {
  currentRegistry().facade.handle(...objects);
}

/**
 * The utility that the registry of `context` would find if it had none of its own, or `undefined`:
 * for an override that delegates. `context` is a site, an object inside one, or a registry.
 */
export function queryNextUtility<T>(context: unknown, iface: Interface<T>, name = ''): T | undefined {
  checkInterface(iface, 'The interface to look up');
  checkString(name, 'The name to look up');
  const registry = engineOf(getSiteManager(context));
  for (const shelves of registry.matching('utility', iface, [])) {
    const shelf = shelves.get(name);
    if (shelf && best(shelf).home !== registry) return utilityOf(best(shelf)) as T | undefined;
  }
  return undefined;
}

/** Like `queryNextUtility`, but throws `ComponentLookupError`. */
export function getNextUtility<T>(context: unknown, iface: Interface<T>, name = ''): T {
  const utility = queryNextUtility(context, iface, name);
  if (utility !== undefined) return utility;
  const above = `above the registry ${JSON.stringify(getSiteManager(context).name)}`;
  const message = `Could not find ${label({ provided: iface, name })} ${above}. Register one in a site further up.`;
  throw new ComponentLookupError(message, [], iface, name);
}
