import type { Interface, Provided } from '@adaptree/interface';
import type { Field } from '../base/field.js';
import { below, type PathKey, type Place } from '../errors/issues.js';
import { schemaOf } from '../fields/object.js';
import { hasDefault } from '../fields/parts.js';
import { MAX_DEPTH } from '../limits.js';
import { IBool, IBytes, ICollection, IMapping, IObject, IPassword } from '../markers.js';
import { propertyFields } from '../validation/members.js';
import { putProperty } from '../values/shapes.js';
import { complete, type Task } from '../values/task.js';
import { mayBeChosen } from './choices.js';
import { amendDefault } from './form-defaults.js';
import { FormNode, isEmpty, type Form } from './form-tree.js';
import { PastLimit, tooDeep } from './issue-log.js';
import { hasParts } from './plan.js';
import { AmendedDefault, BlankInput, EMPTY_INPUT, Entries, Refusal, Rows } from './stand-ins.js';

const NOTHING = /* @__PURE__ */ new FormNode();

/** What stands for a name under which nothing was filled in, until its place says what that means. */
const UNFILLED = Symbol('unfilled');

/** Gives a form the shape that JSON data for the schema would have. The values are still text. */
export function shapeForm(schema: Interface, form: Form, isPartial: boolean, maxObjects: number): unknown {
  return complete(new Shaper(maxObjects).object(schema, FormNode.of(form), undefined, isPartial));
}

class Shaper {
  private depth = 0;
  private objectCount = 0;
  /** How many filled inputs so far were only about another input, as `dirname` makes them. They fill nothing in. */
  private dirnameCount = 0;
  /** How many inputs so far filled a `Choice` in with white space. */
  private blankChoiceCount = 0;

  constructor(private readonly maxObjects: number) {}

  *object(schema: Interface, node: FormNode, place: Place, isPartial = false): Task<unknown> {
    if (this.depth > MAX_DEPTH) throw tooDeep(place);
    if (++this.objectCount > this.maxObjects) {
      throw new PastLimit(undefined, `The form has more than ${this.maxObjects} objects, the limit of maxFormObjects.`);
    }
    this.depth++;
    const object: Record<string, unknown> = {};
    for (const [name, field] of propertyFields(schema)) {
      const child = node.find(name);
      if (!child && isPartial) continue;
      const at = below(place, name);
      let value: unknown = UNFILLED;
      if (child) value = hasParts(field) ? yield this.parts(field, child, at) : this.scalar(field, child);
      if (value === UNFILLED) {
        const isBuiltAnyway = IObject.providedBy(field) && field.required && (isPartial || !hasDefault(field));
        value = isBuiltAnyway ? yield this.unfilledObject(field, child, at) : unfilled(field, child);
      }
      if (value !== undefined) putProperty(object, name, value);
    }
    this.depth--;
    return object;
  }

  private *unfilledObject(field: Provided<typeof IObject>, node: FormNode | undefined, place: Place): Task<unknown> {
    return yield this.object(schemaOf(field), node?.filledCount === 0 ? node : NOTHING, place);
  }

  private scalar(field: Field | undefined, node: FormNode): unknown {
    if (node.values.length === 0) {
      if (node.filledCount === 0) return UNFILLED;
      return new Refusal('The value has no parts: give it in one input of just this name.');
    }
    const values = filledValues(node);
    this.dirnameCount += node.filledCount - values.length;
    if (values.length === 0)
      return this.blank(
        field,
        node.values.find((value) => typeof value === 'string' && value),
      );
    // A hidden input before a checkbox gives the value for when that is not ticked.
    if (values.length > 1 && !IBool.providedBy(field)) {
      return new Refusal(`The value is ambiguous: it is given ${values.length} times.`);
    }
    return single(field, values.at(-1));
  }

  /** White space fills nothing in, unless it is a password or one of the choices. */
  private blank(field: Field | undefined, input: unknown): unknown {
    if (!mayBeChosen(field, input)) return (IPassword.providedBy(field) && input) || UNFILLED;
    this.blankChoiceCount++;
    return new BlankInput(input as string);
  }

  private *parts(field: Field | undefined, node: FormNode, place: Place): Task<unknown> {
    if (node.filledCount === 0 && !node.hasSpaces) return UNFILLED;
    const { dirnameCount, blankChoiceCount } = this;
    let value: unknown;
    if (ICollection.providedBy(field)) value = yield this.items(field, node, place);
    else if (filledValues(node).length > 0) {
      value = new Refusal('The value has parts: give each its own input, named like parent.part.');
    } else if (IObject.providedBy(field)) value = yield this.object(schemaOf(field), node, place);
    else value = yield this.entries(field as Provided<typeof IMapping>, node, place);
    if (node.filledCount > this.dirnameCount - dirnameCount || this.blankChoiceCount > blankChoiceCount) return value;
    // A required object is shaped again, which must not search below it again.
    node.hasSpaces = false;
    return UNFILLED;
  }

  private *entries({ valueType }: Provided<typeof IMapping>, node: FormNode, place: Place): Task<Entries> {
    const entries: [string, unknown][] = [];
    for (const [key, child] of node.children) {
      const at = below(place, key);
      const value = hasParts(valueType) ? yield this.parts(valueType, child, at) : this.scalar(valueType, child);
      if (value !== UNFILLED) entries.push([key, value]);
      child.release();
    }
    return new Entries(entries);
  }

  /** Numbered items go in the order of their numbers. Gaps close, so that a huge number takes no room. */
  private *items({ valueType }: Provided<typeof ICollection>, node: FormNode, place: Place): Task<unknown> {
    const rows: [number: PathKey, row: FormNode][] = [];
    for (const [step, row] of node.children) {
      if (/^\d+$/.test(step)) rows.push([Number.isSafeInteger(Number(step)) ? Number(step) : step, row]);
      else if (step === 'dir' && node.values.length > 0) this.dirnameCount += row.filledCount;
      else return new Refusal('The items must be numbered, like list.0.part.');
    }
    rows.sort(([a], [b]) => Number(a) - Number(b));

    const items: unknown[] = [];
    let filledLength = 0;
    for (const [number, row] of rows) {
      const at = below(place, number);
      const item = hasParts(valueType) ? yield this.parts(valueType, row, at) : this.scalar(valueType, row);
      items.push(item === UNFILLED ? EMPTY_INPUT : item);
      if (item !== UNFILLED) filledLength = items.length;
      row.release();
    }
    // A form offers spare rows at the end.
    items.length = filledLength;
    const numbers = rows.slice(0, filledLength).map(([number]) => number);
    for (const value of node.values) {
      if (!isEmpty(value)) items.push(single(valueType, value));
      else if (mayBeChosen(valueType, value)) items.push(this.blank(valueType, value));
    }
    return new Rows(items, numbers);
  }
}

/** What it means for an object's field that nothing was filled in. `node` tells whether any input was sent. */
function unfilled(field: Field, node: FormNode | undefined): unknown {
  // A checkbox that is not ticked sends nothing.
  if (IBool.providedBy(field) && !node) return false;
  if (IObject.providedBy(field) && hasDefault(field) && (field.required || !node)) {
    return new AmendedDefault((value) => amendDefault(schemaOf(field), value, node));
  }
  if (field.required && (node || !hasDefault(field))) {
    if (ICollection.providedBy(field)) return [];
    if (IMapping.providedBy(field)) return {};
  }
  return node && EMPTY_INPUT;
}

function filledValues(node: FormNode): unknown[] {
  return node.values.filter((value) => !isEmpty(value));
}

function single(field: Field | undefined, value: unknown): unknown {
  if (typeof value === 'string' || !IBytes.providedBy(field)) return value;
  return new Refusal('A file cannot be read at once: pass its bytes, from await file.arrayBuffer(), in an object.');
}
