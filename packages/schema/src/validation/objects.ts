import { Invalid, InvalidArgumentError, type Interface } from '@adaptree/interface';
import { isObject } from '@adaptree/interface/internal';
import { InvalidValue, ValidationError } from '../base/errors.js';
import { Field } from '../base/field.js';
import { refusePromise } from '../base/promises.js';
import type { Fault } from '../errors/contained.js';
import { SchemaNotFullyImplemented } from '../errors/values.js';
import { hasProperty } from '../values/shapes.js';
import type { Task } from '../values/task.js';
import { invariantList, readMember, type Member } from './members.js';
import { isVerdict, type Findings, type Verdict, type Walk } from './walk.js';

/** What of an object is checked: its fields and then its invariants, its fields, or only the fields that it has. */
export type Scope = 'whole' | 'fields' | 'present';

const NONE: readonly Fault[] = [];
const UNDER_WAY: readonly Fault[] = [];

/**
 * Finds the faults of an object's fields or, if there are none, of the schema's invariants, and hands them to `conclude`.
 * It is a single task because one stays open for each level of the data.
 */
export function* checkMembers<Result>(
  schema: Interface,
  object: object,
  scope: Scope,
  walk: Walk,
  conclude: (faults: readonly Fault[]) => Result,
): Task<Result> {
  const findings = walk.findingsFor(schema);
  let ofFields = findings.fields.get(object);
  // A cycle has led back to an object whose verdict is still to come.
  if (ofFields === UNDER_WAY) return conclude(NONE);
  if (!ofFields) {
    // A valid object that holds no others is not worth remembering.
    let isNoted = false;
    const faults: Fault[] = [];
    let crashes: unknown[] | undefined;
    const members = walk.members.of(schema);
    // An iterator would stay open too.
    for (let index = 0; index < members.length; index++) {
      const member = members[index]!;
      const value = valueToJudge(object, member);
      if (value === undefined && (scope === 'present' || (walk.isPlainData && member.mayBeAbsent))) continue;
      if (value !== undefined && Object.is(value, member.lastValid)) continue;
      if (!isNoted && isObject(value)) {
        findings.fields.set(object, UNDER_WAY);
        isNoted = true;
      }
      const field = fieldFor(member, object, value, scope, walk);
      if (field instanceof Crash) {
        (crashes ??= []).push(field.error);
        continue;
      }
      const begun = field instanceof Invalid ? field : walk.begin(field, value);
      const error = isVerdict(begun) ? begun : ((yield begun) as Verdict);
      if (!error) {
        if (walk.isPlainData && !member.usesContext && !isObject(value)) member.lastValid = value;
        continue;
      }
      walk.addFault(faults, [member.name, error]);
      if (walk.isFull) break;
    }
    // A source that is made from the object may trip over another field's bad value. Then that value is the news.
    if (faults.length === 0 && crashes) throw crashes[0];
    // A copy has no spare room, which adds up in deep data.
    ofFields = faults.length > 0 ? faults.slice() : NONE;
    if (isNoted || ofFields !== NONE) findings.fields.set(object, ofFields);
  }
  if (ofFields.length > 0 || scope !== 'whole') return conclude(ofFields);
  return conclude(checkInvariants(schema, object, findings, walk));
}

function checkInvariants(schema: Interface, object: object, { invariants }: Findings, walk: Walk): readonly Fault[] {
  if (!invariants) return NONE;
  const known = invariants.get(object);
  if (known) return known;
  const faults: Fault[] = [];
  for (const fault of invariantFaults(schema, object)) walk.addFault(faults, fault);
  invariants.set(object, faults.length > 0 ? faults : NONE);
  return faults;
}

function valueToJudge(object: object, member: Member): unknown {
  // A field is an object of the schema `IField`. Its getter would run a `defaultFactory` without a context.
  return member.name === 'default' && object instanceof Field ? object['givenDefault'] : readMember(object, member);
}

/** What a source threw, other than a verdict. */
class Crash {
  constructor(readonly error: unknown) {}
}

/** The field that is to judge an object's value, or else why none can. */
function fieldFor(member: Member, object: object, value: unknown, scope: Scope, walk: Walk): Field | Invalid | Crash {
  const { name, field } = member;
  if (walk.isPlainData) {
    // Its errors become issues, which do not show whether their field was bound.
    const isOnlyMissing = value === undefined && field.validate === Field.prototype.validate;
    if (!member.usesContext || isOnlyMissing) return field;
  } else if (value === undefined && field.required && !hasProperty(object, name)) {
    return new SchemaNotFullyImplemented('The object has no such property.', field);
  }
  try {
    return field.bind(object);
  } catch (error) {
    if (field['isMissing'](value)) return field;
    if (error instanceof Invalid) return error;
    if (scope === 'present' && error instanceof TypeError && !(error instanceof InvalidArgumentError)) {
      return new InvalidValue('The choices depend on other fields: send those too.', field, value);
    }
    return new Crash(error);
  }
}

export function invariantFaults(schema: Interface, object: object): Fault[] {
  const faults: Fault[] = [];
  for (const invariant of invariantList(schema)) {
    try {
      refusePromise(invariant(object as never), 'An invariant', schema.name);
    } catch (error) {
      if (!(error instanceof Invalid)) throw error;
      faults.push([null, error, fieldNamedBy(error, schema)]);
    }
  }
  return faults;
}

/** The name of the schema's field that an error is about. Another schema may have a field of the same name. */
function fieldNamedBy(error: Invalid, schema: Interface): string | undefined {
  const named = error instanceof ValidationError ? error.field : undefined;
  const own = named && schema.get(named.__name__);
  if (!own) return undefined;
  const home = named.interface;
  return !home || home === own.interface || schema.isOrExtends(home) ? named.__name__ : undefined;
}
