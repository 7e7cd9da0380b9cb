import { Invalid, InvalidArgumentError, type Interface } from '@adaptree/interface';
import { isObject } from '@adaptree/interface/internal';
import { Field, ValidationError } from '../base/field.js';
import { refusePromise } from '../base/promises.js';
import type { Fault } from '../errors/contained.js';
import { InvalidValue, SchemaNotFullyImplemented } from '../errors/values.js';
import { hasProperty } from '../values/shapes.js';
import { complete, type Progress, type Task } from '../values/task.js';
import { invariantList, readMember, type Member } from './members.js';
import { isVerdict, type Findings, type Verdict, type Walk } from './walk.js';

/** What of an object is checked: its fields and then its invariants, its fields, or only the fields that it has. */
export type Scope = 'whole' | 'fields' | 'present';

const NONE: readonly Fault[] = [];
const UNDER_WAY: readonly Fault[] = [];

/**
 * Finds the faults of an object's fields or, if there are none, of the schema's invariants.
 * One stays open for each level of the data, and a generator would take three times the room.
 */
export abstract class MemberCheck<Result> implements Task<Result> {
  /** Unset until it has begun. */
  private members: readonly Member[] | undefined = undefined;
  private index = 0;
  /** Whether the findings have the object. A valid one that holds no others is not worth remembering. */
  private isNoted = false;
  private faults: Fault[] | undefined = undefined;
  private crash: Crash | undefined = undefined;

  constructor(
    private readonly schema: Interface,
    private readonly object: object,
    private readonly scope: Scope,
    protected readonly walk: Walk,
  ) {}

  protected abstract conclude(faults: readonly Fault[]): Result;

  /** `verdict` is that of the task which it last gave. */
  next(verdict?: unknown): Progress<Result> {
    const findings = this.walk.findingsFor(this.schema);
    if (this.members) {
      this.accept(verdict as Verdict);
    } else {
      const known = findings.fields.get(this.object);
      // A cycle has led back to an object whose verdict is still to come.
      if (known === UNDER_WAY) return { done: true, value: this.conclude(NONE) };
      if (known) return this.end(known, findings);
      this.members = this.walk.members.of(this.schema);
    }
    while (this.index < this.members.length) {
      const begun = this.begin(this.members[this.index]!, findings);
      if (!isVerdict(begun)) return { done: false, value: begun };
      this.accept(begun);
    }
    // A source that is made from the object may trip over another field's bad value. Then that value is the news.
    if (!this.faults && this.crash) throw this.crash.error;
    // A copy has no spare room, which adds up in deep data.
    const ofFields = this.faults?.slice() ?? NONE;
    if (this.isNoted || this.faults) findings.fields.set(this.object, ofFields);
    return this.end(ofFields, findings);
  }

  private begin(member: Member, findings: Findings): Verdict | Task<Verdict> {
    const { object, scope, walk } = this;
    const value = valueToJudge(object, member);
    if (value === undefined && (scope === 'present' || (walk.isPlainData && member.mayBeAbsent))) return undefined;
    if (value !== undefined && Object.is(value, member.lastValid)) return undefined;
    if (!this.isNoted && isObject(value)) {
      findings.fields.set(object, UNDER_WAY);
      this.isNoted = true;
    }
    const field = fieldFor(member, object, value, scope, walk);
    if (field instanceof Crash) {
      this.crash ??= field;
      return undefined;
    }
    const begun = field instanceof Invalid ? field : walk.begin(field, value);
    if (!begun && walk.isPlainData && !member.usesContext && !isObject(value)) member.lastValid = value;
    return begun;
  }

  /** Takes the verdict on a member, and goes on to the next unless enough is wrong. */
  private accept(error: Verdict): void {
    const members = this.members!;
    const { name } = members[this.index++]!;
    if (!error) return;
    this.faults ??= [];
    this.walk.addFault(this.faults, [name, error]);
    if (this.walk.isFull) this.index = members.length;
  }

  private end(ofFields: readonly Fault[], findings: Findings): Progress<Result> {
    const { schema, object, scope, walk } = this;
    const isOver = ofFields.length > 0 || scope !== 'whole';
    return { done: true, value: this.conclude(isOver ? ofFields : checkInvariants(schema, object, findings, walk)) };
  }
}

class FaultSearch extends MemberCheck<readonly Fault[]> {
  protected conclude(faults: readonly Fault[]): readonly Fault[] {
    return faults;
  }
}

export function faultsOf(schema: Interface, object: object, scope: Scope, walk: Walk): readonly Fault[] {
  return complete(new FaultSearch(schema, object, scope, walk));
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
