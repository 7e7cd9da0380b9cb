import { defineInterface, type Interface } from '@adaptree/interface';
import { checkFunction, describe } from '@adaptree/interface/internal';
import { invoker } from '../registry/factories.js';
import { getUtility } from './lookups.js';
import type { Factory } from '../registry/types.js';

/** A class or function that makes objects. Register one as a named utility, for `createObject`. */
export const IFactory: Interface<Factory<never, unknown>> =
  defineInterface<Factory<never, unknown>>('adaptree.component.IFactory');

/** Runs the current registry's `IFactory` utility of that name. */
export function createObject(name: string, ...args: unknown[]): unknown {
  return invoker(checkFunction(getUtility(IFactory, name), `The IFactory named ${describe(name)}`))(...args);
}
