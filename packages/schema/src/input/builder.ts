import { Interface, Invalid, type Provided } from '@adaptree/interface';
import { copyDeclaration, getOrCreate } from '@adaptree/interface/internal';
import { InvalidValue } from '../base/errors.js';
import type { Field } from '../base/field.js';
import { isOwnField } from '../base/options.js';
import { tooLong } from '../basic/length.js';
import { below, issueAt, type Issue, type Place } from '../errors/issues.js';
import { NotUnique } from '../errors/values.js';
import { findRepeat } from '../fields/collections.js';
import { pathKeyOf } from '../fields/mappings.js';
import { schemaOf } from '../fields/object.js';
import { defaultOf, hasDefault, missingOf } from '../fields/parts.js';
import { MAX_DEPTH } from '../limits.js';
import { IAbstractSet, ICollection, IMapping, IObject } from '../markers.js';
import { MemberTable, putMember, readMember, type Member } from '../validation/members.js';
import { plainDataError } from '../validation/plain-data.js';
import { sparingTraces } from '../validation/traces.js';
import { Walk } from '../validation/walk.js';
import { entriesOf, isMap, isPlainObject, isRecord, isSet, tagOf } from '../values/shapes.js';
import { complete, type Task } from '../values/task.js';
import { ValueIds } from '../values/value-ids.js';
import { emptyChoiceOf } from './choices.js';
import { DependentOrder, type Dependent, type Settle } from './dependents.js';
import type { Dialect } from './dialect.js';
import { IssueLog, TooDeep } from './issue-log.js';
import { makePlan, type Plan } from './plan.js';
import { recordFault } from './records.js';
import { AmendedDefault, EMPTY_INPUT, Entries, Refusal, Rows } from './stand-ins.js';

/** What a build ends in. The value counts only if there is no issue. */
export interface Built {
  readonly value: unknown;
  readonly issues: Issue[];
  /** Whether any part of the value differs from the input. */
  readonly hasConverted: boolean;
}

/** Takes the place of a value that was not worth reading. No two are equal. */
class Skipped {}

/**
 * Makes the value for a schema from one input, and then validates it. What cannot be read stays as it was given, so
 * that validation still reaches everything around it. The input is never changed.
 */
export class Builder {
  private readonly log: IssueLog;
  private readonly members = new MemberTable();
  private readonly plans = new Map<Interface, Plan>();
  private temporals: WeakMap<Field, Map<string, object>> | undefined;
  private order: DependentOrder | undefined;
  private depth = 0;
  private failedBindings = 0;
  private hasConverted = false;

  constructor(
    private readonly dialect: Dialect,
    maxIssues: number,
  ) {
    this.log = new IssueLog(maxIssues);
  }

  /** A partial object has only the fields that the input has. The objects inside it are whole. */
  build(schema: Interface, input: unknown, isPartial = false): Built {
    let value = input;
    if (isRecord(input)) {
      const fault = this.recordFault(schema, input);
      if (fault) return { value, issues: [issueAt(undefined, fault)], hasConverted: false };
      value = complete(this.object(this.planFor(schema), input, undefined, isPartial));
    }
    const walk = new Walk({
      maxFaults: this.log.maxFaults,
      members: this.members,
      screen: (field, each) => (each instanceof Skipped ? IssueLog.SKIPPED : this.dialect.screen?.(field, each)),
    });
    const error = plainDataError(schema, value, isPartial ? 'present' : 'whole', walk);
    return { value, issues: this.log.issues(error, walk.isFull), hasConverted: this.hasConverted };
  }

  /** The task that builds a value with parts. Any other is for `leaf`, which spares it the cost of a task. */
  private descent(field: Field | undefined, input: unknown, place: Place): Task<unknown> | undefined {
    if (typeof input !== 'object' || input === null || !field || this.log.isFull) return undefined;
    if (input === field.missingValue || input instanceof Refusal) return undefined;
    if (IObject.providedBy(field) && isRecord(input)) {
      const schema = schemaOf(field);
      const isKept = this.dialect.keepsProviders ? schema.providedBy(input) : schema === Interface;
      if (isKept) return undefined;
      return this.recordFault(schema, input) ? undefined : this.object(this.planFor(schema), input, place, false);
    }
    if (ICollection.providedBy(field) && (Array.isArray(input) || input instanceof Rows || isSet(input))) {
      return this.items(field, input, place);
    }
    if (IMapping.providedBy(field) && (input instanceof Entries || isPlainObject(input) || isMap(input))) {
      return this.entries(field, input, place);
    }
    return undefined;
  }

  private leaf(field: Field | undefined, input: unknown, place: Place): unknown {
    if (this.log.isFull) return new Skipped();
    if (input instanceof Refusal) {
      this.record(place, new InvalidValue(input.reason));
      return undefined;
    }
    if (!field || input === undefined) return input;
    if (Object.is(input, field.missingValue)) return this.dialect.completes ? missingOf(field) : input;
    if (isRecord(input) && IObject.providedBy(field)) {
      const fault = this.recordFault(schemaOf(field), input);
      return fault ? this.refuse(input, place, fault) : input;
    }
    const value = this.attempt(() => this.read(field, input), input, place);
    this.hasConverted ||= !Object.is(value, input);
    return value;
  }

  /** Temporal's values cannot change, and its polyfill is slow to make one, so equal texts share it. */
  private read(field: Field, input: unknown): unknown {
    if (typeof input !== 'string') return this.dialect.read(field, input);
    const known = this.temporals?.get(field)?.get(input);
    if (known) return known;
    const value = this.dialect.read(field, input);
    if (typeof value === 'object' && tagOf(value).startsWith('Temporal.') && isOwnField(field)) {
      this.temporals ??= new WeakMap();
      getOrCreate(this.temporals, field, () => new Map()).set(input, value);
    }
    return value;
  }

  private *object(plan: Plan, input: Record<string, unknown>, place: Place, isPartial: boolean): Task<object> {
    const known = plan.made.get(input);
    if (known) return known;
    if (this.depth > MAX_DEPTH && this.dialect.limitsDepth) throw new TooDeep(place);
    this.depth++;
    const { completes, keepsUnknown } = this.dialect;
    const object = keepsUnknown ? { ...input } : {};
    // What `parse` makes of an object that can hold no others is not worth remembering.
    if (!isPartial && (keepsUnknown || plan.nests)) plan.made.set(input, object);
    const fills = completes && !isPartial;
    if (fills) copyDeclaration(plan.provider, object);

    let dependents: Dependent[] | undefined;
    for (const step of plan.steps) {
      const { name, field } = step;
      const given = this.givenFor(step, input, isPartial);
      if (given === undefined && !(fills && step.hasDefault)) continue;
      if (given === undefined && step.constant !== undefined) {
        putMember(object, step, step.constant);
        continue;
      }
      const isMade = fills && step.hasReadingFactory && wantsDefault(field, given);
      if (isMade || step.hasReadingSource) {
        (dependents ??= []).push({ member: step, given, isMade });
        continue;
      }
      const bound = step.usesContext ? this.bind(field, object) : field;
      const at = below(place, name);
      const task = this.memberTask(step, bound, given, object, at);
      put(object, step, task ? yield task : this.memberLeaf(step, bound, given, object, at, fills));
    }
    if (dependents) yield this.settleAll(object, plan.steps, dependents, place, fills);
    this.depth--;
    return object;
  }

  private planFor(schema: Interface): Plan {
    let plan = this.plans.get(schema);
    if (!plan) {
      plan = makePlan(schema, this.members.of(schema));
      this.plans.set(schema, plan);
    }
    return plan;
  }

  private givenFor(member: Member, input: object, isPartial: boolean): unknown {
    const given = readMember(input, member);
    if (!this.dialect.shapeMember || (isPartial && given === undefined)) return given;
    return this.dialect.shapeMember(member.field, given);
  }

  private settleAll(
    object: Record<string, unknown>,
    members: readonly Member[],
    dependents: Dependent[],
    place: Place,
    fills: boolean,
  ): Task<unknown> {
    const settle: Settle = (dependent, onBound) => this.settle(object, dependent, place, fills, onBound);
    if (dependents.length === 1) return settle(dependents[0]!, () => {});
    for (const { member, given } of dependents) {
      // A copied `undefined` would answer in the member's place.
      if (given === undefined && Object.hasOwn(object, member.name)) delete object[member.name];
    }
    this.order ??= new DependentOrder();
    return this.order.settle(object, members, dependents, settle);
  }

  private *settle(
    object: Record<string, unknown>,
    { member, given }: Dependent,
    place: Place,
    fills: boolean,
    onBound: (bound: Field | undefined) => void,
  ): Task<void> {
    const bound = this.bind(member.field, object);
    onBound(bound);
    const at = below(place, member.name);
    const task = this.memberTask(member, bound, given, object, at);
    put(object, member, task ? yield task : this.memberLeaf(member, bound, given, object, at, fills));
  }

  private memberTask(
    member: Member,
    bound: Field | undefined,
    given: unknown,
    object: object,
    place: Place,
  ): Task<unknown> | undefined {
    if (given instanceof AmendedDefault) return given.amend(this.defaultFor(member, bound, object, place));
    return this.descent(bound, given, place);
  }

  private memberLeaf(
    member: Member,
    bound: Field | undefined,
    given: unknown,
    object: object,
    place: Place,
    fills: boolean,
  ): unknown {
    if (given === undefined) return this.defaultFor(member, bound, object, place);
    if (given !== EMPTY_INPUT) return this.leaf(bound, given, place);
    const chosen = emptyChoiceOf(bound);
    if (chosen) return chosen.value;
    const { field } = member;
    const takesDefault = fills && field.required && hasDefault(field);
    return takesDefault ? this.defaultFor(member, bound, object, place) : missingOf(field);
  }

  private *items(
    field: Provided<typeof ICollection>,
    input: readonly unknown[] | Set<unknown> | Rows,
    place: Place,
  ): Task<unknown> {
    const isGivenSet = !Array.isArray(input) && !(input instanceof Rows);
    const given = input instanceof Rows ? input.items : Array.isArray(input) ? input : [...input];
    if (given.length > (field.maxLength ?? Infinity)) return this.refuse(input, place, tooLong(field, input));
    if (input instanceof Rows) this.log.addRowNumbers(place, input.numbers);

    const { valueType } = field;
    const items: unknown[] = [];
    for (const item of given) {
      const at = below(place, items.length);
      const task = this.descent(valueType, item, at);
      items.push(task ? yield task : this.leaf(valueType, item, at));
    }
    if (!isGivenSet && !IAbstractSet.providedBy(field)) return items;
    const set = new Set(items);
    this.hasConverted ||= !isGivenSet;
    if (set.size === items.length) return set;
    this.record(place, findRepeat(field, items, new ValueIds())!);
    return items;
  }

  private *entries(field: Provided<typeof IMapping>, input: object, place: Place): Task<unknown> {
    const { keyType, valueType, kind } = field;
    const isGivenMap = isMap(input);
    const given = input instanceof Entries ? input.entries : [...entriesOf(input)];
    if (given.length > (field.maxLength ?? Infinity)) return this.refuse(input, place, tooLong(field, input));

    const read = new Map<unknown, unknown>();
    let hasOnlyNames = !isGivenMap;
    for (const [name, item] of given) {
      const key = keyType && typeof name === 'string' ? this.key(keyType, name, place) : name;
      const at = below(place, pathKeyOf(kind === 'object' ? name : key));
      if (read.has(key) && !this.log.isFull) this.record(at, new NotUnique('The key is given twice.'));
      const task = this.descent(valueType, item, at);
      read.set(key, task ? yield task : this.leaf(valueType, item, at));
      // Only `parse` turns an object with numbers or truth values for keys into a Map.
      const isSpelledOut = typeof key === 'number' || typeof key === 'boolean';
      hasOnlyNames &&= typeof key === 'string' || (isSpelledOut && this.dialect.keepsUnknown);
    }
    const isObject = kind === 'object' ? !isGivenMap : kind !== 'map' && hasOnlyNames;
    this.hasConverted ||= !isObject && !isGivenMap;
    return isObject ? Object.fromEntries(read) : read;
  }

  private key(keyType: Field, name: string, place: Place): unknown {
    if (this.log.isFull) return name;
    return this.attempt(() => this.dialect.readKey(keyType, name), name, below(place, name));
  }

  /** What stands for a value that is refused as a whole. */
  private refuse(input: unknown, place: Place, error: Invalid): unknown {
    return this.record(place, error) ? new Skipped() : input;
  }

  private recordFault(schema: Interface, input: object): Invalid | undefined {
    // Where nothing is made, the input is handed back, and nothing of it is lost.
    return this.dialect.completes ? recordFault(schema, input) : undefined;
  }

  /** Binding fails where a source trips over another field's bad value. Validation binds again, and sorts that out. */
  private bind(field: Field, object: object): Field | undefined {
    try {
      return sparingTraces(this.failedBindings, () => field.bind(object));
    } catch {
      this.failedBindings++;
      return undefined;
    }
  }

  private defaultFor({ field }: Member, bound: Field | undefined, object: object, place: Place): unknown {
    if (this.log.isFull) return new Skipped();
    try {
      // If binding has failed, it fails here again, and is told.
      return this.attempt(() => defaultOf(bound ?? field.bind(object)), undefined, place);
    } catch (error) {
      this.log.addCrash(place, error);
      return undefined;
    }
  }

  private attempt(read: () => unknown, fallback: unknown, place: Place): unknown {
    try {
      return sparingTraces(this.log.size, read);
    } catch (error) {
      if (!(error instanceof Invalid)) throw error;
      this.record(place, error);
      return fallback;
    }
  }

  /**
   * Far down, long paths would outgrow the input. Validation still finds the value that was left as it is.
   * @returns whether the error was kept.
   */
  private record(place: Place, error: Invalid): boolean {
    const isNear = this.depth <= MAX_DEPTH + 1;
    if (isNear) this.log.addUnreadable(place, error);
    else this.log.countUnreadable();
    return isNear;
  }
}

function wantsDefault(field: Field, given: unknown): boolean {
  return given === undefined || given instanceof AmendedDefault || (given === EMPTY_INPUT && field.required);
}

function put(object: Record<string, unknown>, member: Member, value: unknown): void {
  if (value !== undefined) putMember(object, member, value);
}
