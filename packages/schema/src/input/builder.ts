import { Interface, type Provided } from '@adaptree/interface';
import type { Field } from '../base/field.js';
import { tooLong } from '../basic/length.js';
import { below, issueAt, type Issue, type Place } from '../errors/issues.js';
import { NotUnique } from '../errors/values.js';
import { findRepeat } from '../fields/collections.js';
import { pathKeyOf } from '../fields/mappings.js';
import { schemaOf } from '../fields/object.js';
import { MAX_DEPTH } from '../limits.js';
import { IAbstractSet, ICollection, IMapping, IObject } from '../markers.js';
import { MemberTable, putMember, readMember, type Member } from '../validation/members.js';
import { plainDataError } from '../validation/plain-data.js';
import { Walk } from '../validation/walk.js';
import { entriesOf, isMap, isPlainObject, isRecord, isSet } from '../values/shapes.js';
import { complete, type Progress, type Task } from '../values/task.js';
import { ValueIds } from '../values/value-ids.js';
import { DependentOrder, type Dependent } from './dependents.js';
import type { Dialect } from './dialect.js';
import { IssueLog, tooDeep } from './issue-log.js';
import { LeafReader, Skipped, type PendingProperty } from './leaf-reader.js';
import type { Limits } from './options.js';
import { makePlan, type Plan, type Step } from './plan.js';
import { AmendedDefault, BlankInput, Entries, Refusal, Rows } from './stand-ins.js';
import { TemporalValues } from './temporal-values.js';

/** What a build ends in. The value counts only if there is no issue. */
export interface Built {
  readonly value: unknown;
  readonly issues: Issue[];
  /** Whether any part of the value differs from the input. */
  readonly hasConverted: boolean;
}

/** An object that is being built. One stays open for each level of the data, and a generator would take three times the room. */
class OpenObject implements Task<object> {
  /** Of the next step. */
  index = 0;
  /** The property whose value another task is building. */
  waiting: PendingProperty | undefined = undefined;
  /** The members that are made from the others, and so go last. */
  dependents: Dependent[] | undefined = undefined;

  constructor(
    private readonly builder: Builder,
    readonly steps: readonly Step[],
    readonly object: Record<string, unknown>,
    readonly input: object,
    readonly place: Place,
    readonly isPartial: boolean,
  ) {}

  next(result?: unknown): Progress<object> {
    return this.builder.advance(this, result);
  }
}

/**
 * Makes the value for a schema from one input, and then validates it. What cannot be read stays as it was given, so
 * that validation still reaches everything around it. The input is never changed.
 */
export class Builder {
  private readonly log: IssueLog;
  private readonly members = new MemberTable();
  private readonly plans = new Map<Interface, Plan>();
  private readonly reader: LeafReader;
  private readonly order = new DependentOrder({
    bind: (pending) => this.reader.bind(pending.member.field, pending.object),
    fill: (pending, bound) => {
      const task = this.fill(pending, bound);
      return task && putResult(pending, task);
    },
  });

  constructor(
    private readonly dialect: Dialect,
    { maxIssues, maxDurations }: Pick<Limits, 'maxIssues' | 'maxDurations'>,
  ) {
    this.log = new IssueLog(maxIssues);
    this.reader = new LeafReader(dialect, this.log, new TemporalValues(maxDurations));
  }

  /** A partial object has only the fields that the input has. The objects inside it are whole. */
  build(schema: Interface, input: unknown, isPartial = false): Built {
    let value = input;
    if (isRecord(input)) {
      const fault = this.reader.recordFault(schema, input);
      if (fault) return { value, issues: [issueAt(undefined, fault)], hasConverted: false };
      value = complete(this.object(this.planFor(schema), input, undefined, isPartial));
    }
    this.reader.declarations.declare();
    const walk = new Walk({
      maxFaults: this.log.maxFaults,
      members: this.members,
      screen: (field, each) => (each instanceof Skipped ? IssueLog.SKIPPED : this.dialect.screen?.(field, each)),
    });
    const error = plainDataError(schema, value, isPartial ? 'present' : 'whole', walk);
    return { value, issues: this.log.issues(error, walk.isFull), hasConverted: this.reader.hasConverted };
  }

  /** The task that builds a value with parts. Any other is for the reader, which spares it the cost of a task. */
  private descent(field: Field | undefined, input: unknown, place: Place): Task<unknown> | undefined {
    if (typeof input !== 'object' || input === null || !field || this.log.isFull) return undefined;
    if (input === field.missingValue || input instanceof Refusal || input instanceof BlankInput) return undefined;
    if (IObject.providedBy(field) && isRecord(input)) {
      const schema = schemaOf(field);
      const isKept = this.dialect.keepsProviders ? schema.providedBy(input) : schema === Interface;
      if (isKept) return undefined;
      return this.reader.recordFault(schema, input)
        ? undefined
        : this.object(this.planFor(schema), input, place, false);
    }
    if (ICollection.providedBy(field) && (Array.isArray(input) || input instanceof Rows || isSet(input))) {
      return this.items(field, input, place);
    }
    if (IMapping.providedBy(field) && (input instanceof Entries || isPlainObject(input) || isMap(input))) {
      return this.entries(field, input, place);
    }
    return undefined;
  }

  private object(plan: Plan, input: Record<string, unknown>, place: Place, isPartial: boolean): Task<object> {
    const known = plan.made.get(input);
    if (known) return { next: () => ({ done: true, value: known }) };
    return new OpenObject(this, plan.steps, this.open(plan, input, place, isPartial), input, place, isPartial);
  }

  /** Goes on with an object. `result` is that of the task which it last gave. */
  advance(open: OpenObject, result: unknown): Progress<object> {
    const { object, steps } = open;
    if (open.waiting) put(open.waiting, result);
    open.waiting = undefined;
    while (open.index < steps.length) {
      const pending = this.take(steps[open.index++]!, open);
      const task = pending && this.fill(pending, this.fieldFor(pending));
      if (!task) continue;
      open.waiting = pending;
      return { done: false, value: task };
    }
    // They are taken out, as it comes here again once their task is done.
    const { dependents } = open;
    open.dependents = undefined;
    const settling = dependents && this.order.settle(object, steps, dependents);
    if (settling) return { done: false, value: settling };
    this.order.finish(object, steps);
    this.reader.depth--;
    return { done: true, value: object };
  }

  private open(plan: Plan, input: Record<string, unknown>, place: Place, isPartial: boolean): Record<string, unknown> {
    if (this.reader.depth > MAX_DEPTH && this.dialect.limitsDepth) throw tooDeep(place);
    this.reader.depth++;
    const { completes, keepsUnknown } = this.dialect;
    const object = keepsUnknown ? { ...input } : this.order.blank(plan.steps);
    // What `parse` makes of an object that can hold no others is not worth remembering.
    if (!isPartial && (keepsUnknown || plan.nests)) plan.made.set(input, object);
    if (completes && !isPartial) this.reader.declarations.add(object, plan.provider);
    return object;
  }

  /** The property of a member that is to be read now. Any other is left out, given its constant, or put off. */
  private take(step: Step, open: OpenObject): PendingProperty | undefined {
    const { object, input, place, isPartial } = open;
    const fills = this.dialect.completes && !isPartial;
    const given = this.givenFor(step, input, isPartial);
    if (given === undefined && !(fills && step.hasDefault)) return undefined;
    if (given === undefined && step.constant !== undefined) {
      putMember(object, step, step.constant);
      return undefined;
    }
    const pending: PendingProperty = { object, member: step, given, place: below(place, step.name), fills };
    const isMade = fills && step.hasReadingFactory && wantsDefault(step.field, given);
    if (!isMade && !step.hasReadingSource) return pending;
    open.dependents ??= [];
    open.dependents.push({ pending, isMade, isBegun: false });
    return undefined;
  }

  private fieldFor({ member, object }: PendingProperty): Field | undefined {
    return member.usesContext ? this.reader.bind(member.field, object) : member.field;
  }

  /** Gives the object its value, or else returns the task that builds it. */
  private fill(pending: PendingProperty, bound: Field | undefined): Task<unknown> | undefined {
    const { given, place } = pending;
    const task =
      given instanceof AmendedDefault
        ? given.amend(this.reader.defaultFor(pending, bound))
        : this.descent(bound, given, place);
    if (!task) put(pending, this.reader.property(pending, bound));
    return task;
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

  private *items(
    field: Provided<typeof ICollection>,
    input: readonly unknown[] | Set<unknown> | Rows,
    place: Place,
  ): Task<unknown> {
    const isGivenSet = !Array.isArray(input) && !(input instanceof Rows);
    const { valueType } = field;
    const sent = input instanceof Rows ? input.items : Array.isArray(input) ? input : [...input];
    // Numbered rows keep their places.
    const numbered = input instanceof Rows ? input.numbers.length : 0;
    const given = without(sent, (item, index) => index >= numbered && this.dialect.isLeftOut?.(valueType, item));
    if (given.length > (field.maxLength ?? Infinity)) return this.reader.refuse(input, place, tooLong(field, input));
    if (input instanceof Rows) this.log.addRowNumbers(place, input.numbers);

    const items: unknown[] = [];
    for (const item of given) {
      const at = below(place, items.length);
      const task = this.descent(valueType, item, at);
      items.push(task ? yield task : this.reader.value(valueType, item, at));
    }
    if (!isGivenSet && !IAbstractSet.providedBy(field)) return items;
    const set = new Set(items);
    this.reader.hasConverted ||= !isGivenSet;
    if (set.size === items.length) return set;
    this.reader.record(place, findRepeat(field, items, new ValueIds())!);
    return items;
  }

  private *entries(field: Provided<typeof IMapping>, input: object, place: Place): Task<unknown> {
    const { keyType, valueType, kind } = field;
    const isGivenMap = isMap(input);
    const sent: readonly (readonly [unknown, unknown])[] =
      input instanceof Entries ? input.entries : [...entriesOf(input)];
    const given = without(sent, ([, item]) => this.dialect.isLeftOut?.(valueType, item));
    if (given.length > (field.maxLength ?? Infinity)) return this.reader.refuse(input, place, tooLong(field, input));

    const read = new Map<unknown, unknown>();
    let hasOnlyNames = !isGivenMap;
    for (const [name, item] of given) {
      const key = keyType && typeof name === 'string' ? this.reader.key(keyType, name, place) : name;
      const at = below(place, pathKeyOf(kind === 'object' ? name : key));
      if (read.has(key) && !this.log.isFull) this.reader.record(at, new NotUnique('The key is given twice.'));
      const task = this.descent(valueType, item, at);
      read.set(key, task ? yield task : this.reader.value(valueType, item, at));
      // Only `parse` turns an object with numbers or truth values for keys into a Map.
      const isSpelledOut = typeof key === 'number' || typeof key === 'boolean';
      hasOnlyNames &&= typeof key === 'string' || (isSpelledOut && this.dialect.keepsUnknown);
    }
    const isObject = kind === 'object' ? !isGivenMap : kind !== 'map' && hasOnlyNames;
    this.reader.hasConverted ||= !isObject && !isGivenMap;
    return isObject ? Object.fromEntries(read) : read;
  }
}

/** It copies only a list that loses something. */
function without<T>(list: readonly T[], isLeftOut: (item: T, index: number) => boolean | undefined): readonly T[] {
  return list.some(isLeftOut) ? list.filter((item, index) => !isLeftOut(item, index)) : list;
}

function wantsDefault(field: Field, given: unknown): boolean {
  return given === undefined || given instanceof AmendedDefault || (given instanceof BlankInput && field.required);
}

function put({ object, member }: PendingProperty, value: unknown): void {
  if (value !== undefined) putMember(object, member, value);
}

function* putResult(pending: PendingProperty, task: Task<unknown>): Task<void> {
  put(pending, yield task);
}
