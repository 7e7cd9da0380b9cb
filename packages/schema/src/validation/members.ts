import { isInterface, type Interface } from '@adaptree/interface';
import { getOrCreate, invariantsOf } from '@adaptree/interface/internal';
import { Field } from '../base/field.js';
import { isOwnField } from '../base/options.js';
import { putProperty, readProperty } from '../values/shapes.js';

const fieldLists = new WeakMap<Interface, readonly (readonly [string, Field])[]>();

function listFields(schema: Interface): [string, Field][] {
  const fields: [string, Field][] = [];
  for (const name of schema.names({ all: true })) {
    const member = schema.get(name);
    if (member instanceof Field) fields.push([name, member]);
  }
  return fields.sort(([, a], [, b]) => a.order - b.order);
}

/** The fields of a schema that stand for properties, in their order. */
export function propertyFields(schema: Interface): readonly (readonly [string, Field])[] {
  return getOrCreate(fieldLists, schema, () => listFields(schema));
}

const invariantLists = new WeakMap<Interface, ReturnType<typeof invariantsOf>>();

/** A schema's own and inherited invariants, gathered once and not for each object. */
export function invariantList(schema: Interface): readonly ((object: never) => void)[] {
  return getOrCreate(invariantLists, schema, () => invariantsOf(schema));
}

/** Whether a user's code runs when the field reads or judges a value. Only such code can ask for the `context`. */
export function usesContext(field: Field): boolean {
  if (!isOwnField(field) || 'vocabularyName' in field) return true;
  for (const option of Object.values(field)) {
    if (option instanceof Field && usesContext(option)) return true;
    if (typeof option === 'function' && option !== field.defaultFactory && !isInterface(option)) return true;
  }
  return false;
}

/** A field in its schema. */
export interface Member {
  readonly name: string;
  readonly field: Field;
  /** Binding copies the field, which costs more than most checks, so it is left out where nothing can tell. */
  readonly usesContext: boolean;
  /** Whether an object that has no value for it is sure to pass. */
  readonly mayBeAbsent: boolean;
  /** Whether every object inherits a property of that name, such as `constructor`. */
  readonly isInherited: boolean;
  /** @internal The last primitive that passed, if no user code has a say. Rows tend to repeat a value, or a default. */
  lastValid?: unknown;
}

export function readMember(object: object, { name, isInherited }: Member): unknown {
  return isInherited ? readProperty(object, name) : (object as Record<string, unknown>)[name];
}

/** Assigns to a plain object. */
export function putMember(object: Record<string, unknown>, { name, isInherited }: Member, value: unknown): void {
  if (isInherited) putProperty(object, name, value);
  else object[name] = value;
}

/** The members of each schema. A field's options may change, so a table serves for one input only. */
export class MemberTable {
  private readonly bySchema = new WeakMap<Interface, readonly Member[]>();

  of(schema: Interface): readonly Member[] {
    let members = this.bySchema.get(schema);
    if (!members) {
      members = propertyFields(schema).map(([name, field]) => ({
        name,
        field,
        usesContext: usesContext(field),
        mayBeAbsent: !field.required && field.validate === Field.prototype.validate,
        isInherited: name in Object.prototype,
        lastValid: undefined,
      }));
      this.bySchema.set(schema, members);
    }
    return members;
  }
}
