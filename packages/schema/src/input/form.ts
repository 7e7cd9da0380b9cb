import type { Interface, Provided } from '@adaptree/interface';
import { below, type Place } from '../errors/issues.js';
import type { Field } from '../base/field.js';
import { schemaOf } from '../fields/object.js';
import { hasDefault } from '../fields/parts.js';
import { MAX_DEPTH } from '../limits.js';
import { IBool, IBytes, ICollection, IMapping, IObject, IPassword } from '../markers.js';
import { putProperty } from '../values/shapes.js';
import { complete, type Task } from '../values/task.js';
import { propertyFields } from '../validation/objects.js';
import { Refusal, TooDeep } from './builder.js';
import { FormNode, isEmpty, stepsOf, type Form } from './form-tree.js';

const NOTHING = /* @__PURE__ */ new FormNode();

/** Gives a form the shape that JSON data for the schema would have. The values are still text. */
export function shapeForm(schema: Interface, form: Form): unknown {
  return complete(shapeObject(schema, FormNode.of(form), undefined, 0));
}

function* shapeObject(schema: Interface, node: FormNode, place: Place, depth: number): Task<unknown> {
  if (depth > MAX_DEPTH) throw new TooDeep(place);
  const object: Record<string, unknown> = {};
  for (const [name, field] of propertyFields(schema)) {
    let child: FormNode | undefined = node;
    for (const step of stepsOf(name)) child = child?.children.get(step);
    putProperty(object, name, yield shapeMember(field, child, below(place, name), depth));
  }
  return object;
}

function* shapeMember(field: Field, node: FormNode | undefined, place: Place, depth: number): Task<unknown> {
  if (node?.isFilled || (node && IPassword.providedBy(field) && node.values.some(Boolean))) {
    return yield shapeFilled(field, node, place, depth);
  }
  // A checkbox that is not ticked sends nothing.
  if (IBool.providedBy(field) && !node) return false;
  if (!field.required) return node && null;
  if (hasDefault(field)) return undefined;
  const isContainer = IObject.providedBy(field) || ICollection.providedBy(field) || IMapping.providedBy(field);
  return isContainer ? yield shapeFilled(field, node ?? NOTHING, place, depth) : undefined;
}

function* shapeFilled(field: Field | undefined, node: FormNode, place: Place, depth: number): Task<unknown> {
  const values = node.values.filter((value) => !isEmpty(value));
  if (ICollection.providedBy(field)) return yield shapeItems(field, node, values, place, depth);
  if (values.length > 0 && (IObject.providedBy(field) || IMapping.providedBy(field))) {
    return new Refusal('The value has parts: give each its own input, named like parent.part.');
  }
  if (IObject.providedBy(field)) return yield shapeObject(schemaOf(field), node, place, depth + 1);
  if (IMapping.providedBy(field)) {
    const entries: [string, unknown][] = [];
    for (const [key, child] of node.children) {
      if (child.isFilled) entries.push([key, yield shapeFilled(field.valueType, child, below(place, key), depth)]);
    }
    return Object.fromEntries(entries);
  }
  // A hidden input before a checkbox gives the value for when that is not ticked.
  if (values.length > 1 && !IBool.providedBy(field))
    return new Refusal(`The value is ambiguous: it is given ${values.length} times.`);
  if (node.values.length === 0) return new Refusal('The value has no parts: give it in one input of just this name.');
  return single(field, values.at(-1) ?? node.values[0]);
}

function single(field: Field | undefined, value: unknown): unknown {
  if (typeof value === 'string' || !IBytes.providedBy(field)) return value;
  return new Refusal('A file cannot be read at once: pass its bytes, from await file.arrayBuffer(), in an object.');
}

/** Numbered items go in the order of their numbers. Gaps close, so that a huge number takes no room. */
function* shapeItems(
  field: Provided<typeof ICollection>,
  node: FormNode,
  values: unknown[],
  place: Place,
  depth: number,
): Task<unknown> {
  const { valueType } = field;
  const rows = [...node.children];
  if (!rows.every(([step]) => /^\d+$/.test(step))) return new Refusal('The items must be numbered, like list.0.part.');
  rows.sort(([a], [b]) => Number(a) - Number(b));
  // A form offers spare rows at the end.
  while (rows.at(-1)?.[1].isFilled === false) rows.pop();
  const items: unknown[] = [];
  for (const [, row] of rows) {
    items.push(row.isFilled ? yield shapeFilled(valueType, row, below(place, items.length), depth) : null);
  }
  return items.concat(values.map((value) => single(valueType, value)));
}
