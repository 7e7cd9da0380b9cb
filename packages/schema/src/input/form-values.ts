import type { Interface } from '@adaptree/interface';
import type { Field } from '../base/field.js';
import { schemaOf } from '../fields/object.js';
import { hasDefault, missingOf } from '../fields/parts.js';
import { IBool, ICollection, IDate, IObject, IPassword } from '../markers.js';
import { propertyFields } from '../validation/members.js';
import { isDate, isPlainObject, readProperty } from '../values/shapes.js';
import { complete, type Task } from '../values/task.js';
import { blankChoiceOf, mayBeChosen } from './choices.js';
import { LocalClock } from './dates.js';
import { isNoFile } from './files.js';
import { BlankInput, EMPTY_INPUT } from './stand-ins.js';
import { emptyPartsOf, TypedInput } from './text.js';

/** Whether an input gives this when it is left empty: as `value`, `valueAsNumber`, `valueAsDate` or `files`. */
function isEmptyValue(field: Field, input: unknown): boolean {
  if (typeof input === 'string') return (IPassword.providedBy(field) ? input : input.trim()) === '';
  return input === null || isNoFile(input) || Number.isNaN(isDate(input) ? input.getTime() : input);
}

/** Whether white space is one of a field's choices, or of its items' choices. */
function mayBeChosenIn(field: Field, input: unknown): boolean {
  return mayBeChosen(ICollection.providedBy(field) ? field.valueType : field, input);
}

function textOf(input: unknown): string {
  return typeof input === 'string' ? input : '';
}

/** What the inputs of an object say. Boxes that are not ticked are an answer, unless an empty input stands beside them. */
type Filling = 'filled' | 'empty' | 'unticked';

/** Reads one object of the values that a form library has taken from its inputs. */
export class FormValues extends TypedInput {
  private readonly clock = new LocalClock();
  private readonly fillings = new Map<object, Filling>();

  constructor() {
    super(true, false);
  }

  override shapeMember(field: Field, input: unknown): unknown {
    if (input === undefined) return IBool.providedBy(field) && field.required && !hasDefault(field) ? false : input;
    if (isEmptyValue(field, input)) {
      const blank = new BlankInput(textOf(input));
      if (ICollection.providedBy(field) && mayBeChosenIn(field, input)) return [blank];
      return emptyPartsOf(field) ?? blank;
    }
    // A group of boxes gives `false` if none is ticked, and a group of one gives its value alone.
    if (ICollection.providedBy(field) && input === false) return [];
    if (ICollection.providedBy(field) && typeof input === 'string') return [input];
    if (IObject.providedBy(field) && !field.required && isPlainObject(input)) {
      return complete(this.fillingOf(schemaOf(field), input)) === 'empty' ? EMPTY_INPUT : input;
    }
    return super.shapeMember(field, input);
  }

  override read(field: Field, input: unknown): unknown {
    if (isEmptyValue(field, input)) {
      const chosen = blankChoiceOf(field, textOf(input));
      return chosen ? chosen.value : missingOf(field);
    }
    // `valueAsDate` gives midnight in UTC.
    if (isDate(input) && IDate.providedBy(field)) return super.read(field, input.toISOString().slice(0, -1));
    return super.read(typeof input === 'string' ? this.clock.fieldFor(field, input) : field, input);
  }

  private *fillingOf(schema: Interface, input: object): Task<Filling> {
    const known = this.fillings.get(input);
    if (known) return known;
    this.fillings.set(input, 'filled');
    let filling: Filling = 'unticked';
    for (const [name, field] of propertyFields(schema)) {
      const value = readProperty(input, name);
      if (value === undefined || value === false || (Array.isArray(value) && value.length === 0)) continue;
      const inner = IObject.providedBy(field) && isPlainObject(value) && (yield this.fillingOf(schemaOf(field), value));
      if (inner === 'unticked') continue;
      if (mayBeChosenIn(field, value) || (inner !== 'empty' && !isEmptyValue(field, value))) return 'filled';
      filling = 'empty';
    }
    this.fillings.set(input, filling);
    return filling;
  }
}
