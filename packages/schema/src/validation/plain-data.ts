import type { Interface, Invalid } from '@adaptree/interface';
import { WrongType } from '../base/field.js';
import { BareFaults } from '../errors/contained.js';
import { isRecord } from '../values/shapes.js';
import { faultsOf, type Scope } from './objects.js';
import type { Walk } from './walk.js';

/** The error that holds the problems of data that need not declare anything, at any level. */
export function plainDataError(schema: Interface, data: unknown, scope: Scope, walk: Walk): Invalid | undefined {
  if (!isRecord(data)) return new WrongType('object');
  const faults = faultsOf(schema, data, scope, walk);
  return faults.length > 0 ? new BareFaults(faults) : undefined;
}
