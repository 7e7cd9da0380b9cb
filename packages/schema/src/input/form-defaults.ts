import { directlyProvides, type Interface } from '@adaptree/interface';
import type { Field } from '../base/field.js';
import { schemaOf } from '../fields/object.js';
import { IAbstractSet, IBool, ICollection, IMapping, IObject } from '../markers.js';
import { propertyFields } from '../validation/members.js';
import { isRecord, putProperty, readProperty } from '../values/shapes.js';
import type { Task } from '../values/task.js';
import { offeredAs } from './choices.js';
import type { FormNode } from './form-tree.js';

/**
 * The default of an object of which nothing was filled in, with what the form says all the same: its boxes are not
 * ticked, and its groups of boxes are empty. The default is never changed, as a factory may hand out a shared one.
 */
export function* amendDefault(
  schema: Interface,
  value: unknown,
  node: FormNode | undefined,
  above: readonly unknown[] = [],
): Task<unknown> {
  if (!isRecord(value) || above.includes(value)) return value;
  const amended: Record<string, unknown> = {};
  let differs = false;
  for (const [name, field] of propertyFields(schema)) {
    const before = readProperty(value, name);
    const child = node?.find(name);
    const after = IObject.providedBy(field)
      ? yield amendDefault(schemaOf(field), before, child, [...above, value])
      : amendValue(field, before, child);
    differs ||= !Object.is(after, before);
    if (after !== undefined) putProperty(amended, name, after);
  }
  if (!differs) return value;
  directlyProvides(amended, schema);
  return amended;
}

function amendValue(field: Field, value: unknown, node: FormNode | undefined): unknown {
  if (!node) return IBool.providedBy(field) ? false : value;
  if (ICollection.providedBy(field)) return IAbstractSet.providedBy(field) ? new Set() : [];
  if (IMapping.providedBy(field)) return field.kind === 'map' ? new Map() : {};
  const chosen = field['needsContext']?.() ? undefined : offeredAs(field, '');
  return chosen ? chosen.value : value;
}
