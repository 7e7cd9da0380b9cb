import type { Interface } from '@adaptree/interface';
import { WrongType } from '../base/errors.js';
import { issuesOf, SchemaNotCorrectlyImplemented } from '../errors/contained.js';
import type { Issue } from '../errors/issues.js';
import { isRecord } from '../values/shapes.js';
import { complete } from '../values/task.js';
import { faultsOf } from './objects.js';
import { Walk } from './walk.js';

/** Every problem of data that need not declare anything, at any level. */
export function plainDataIssues(schema: Interface, data: unknown): Issue[] {
  if (!isRecord(data)) return issuesOf(new WrongType('object'));
  const faults = complete(faultsOf(schema, data, true, new Walk(true)));
  return faults.length > 0 ? issuesOf(new SchemaNotCorrectlyImplemented(faults)) : [];
}
