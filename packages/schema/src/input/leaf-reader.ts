import { Invalid, type Interface } from '@adaptree/interface';
import type { Field } from '../base/field.js';
import { below, type Place } from '../errors/issues.js';
import { InvalidValue } from '../errors/values.js';
import { schemaOf } from '../fields/object.js';
import { defaultOf, hasDefault, missingOf } from '../fields/parts.js';
import { MAX_DEPTH } from '../limits.js';
import { IObject } from '../markers.js';
import type { Member } from '../validation/members.js';
import { recordFault, unreadFault } from '../validation/records.js';
import { sparingTraces } from '../validation/traces.js';
import { isRecord } from '../values/shapes.js';
import { blankChoiceOf } from './choices.js';
import { LateDeclarations } from './declarations.js';
import type { Dialect } from './dialect.js';
import type { IssueLog } from './issue-log.js';
import { BlankInput, Refusal } from './stand-ins.js';
import type { TemporalValues } from './temporal-values.js';

/** Takes the place of a value that was not worth reading. No two are equal. */
export class Skipped {}

/** A property of an object that is being built, with its input. */
export interface PendingProperty {
  readonly object: Record<string, unknown>;
  readonly member: Member;
  readonly given: unknown;
  readonly place: Place;
  /** Whether the object gets its defaults. */
  readonly fills: boolean;
}

/** Makes the values of one input that need no descent, and logs those that it cannot. */
export class LeafReader {
  /** How many objects are open around the value that is read. */
  depth = 0;
  /** Whether any value so far differs from its input. */
  hasConverted = false;
  readonly declarations = new LateDeclarations();
  private failedBindings = 0;

  constructor(
    private readonly dialect: Dialect,
    private readonly log: IssueLog,
    private readonly temporals: TemporalValues,
  ) {}

  value(field: Field | undefined, input: unknown, place: Place): unknown {
    if (this.log.isFull) return new Skipped();
    if (input instanceof Refusal) {
      this.record(place, new InvalidValue(input.reason));
      return undefined;
    }
    if (input instanceof BlankInput) {
      const chosen = blankChoiceOf(field, input.text);
      return chosen ? chosen.value : this.value(field, null, place);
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

  /** The same for a property, whose input may be absent or empty. */
  property(pending: PendingProperty, bound: Field | undefined): unknown {
    const { member, given, place, fills } = pending;
    if (given === undefined) return this.defaultFor(pending, bound);
    if (!(given instanceof BlankInput)) return this.value(bound, given, place);
    const chosen = blankChoiceOf(bound, given.text);
    if (chosen) return chosen.value;
    const { field } = member;
    return fills && field.required && hasDefault(field) ? this.defaultFor(pending, bound) : missingOf(field);
  }

  key(keyType: Field, name: string, place: Place): unknown {
    if (this.log.isFull) return name;
    const read = () => this.temporals.share(keyType, name, () => this.dialect.readKey(keyType, name));
    return this.attempt(read, name, below(place, name));
  }

  defaultFor({ member, object, place }: PendingProperty, bound: Field | undefined): unknown {
    if (this.log.isFull) return new Skipped();
    try {
      // If binding has failed, it fails here again, and is told.
      return this.attempt(() => defaultOf(bound ?? this.bindOrThrow(member.field, object)), undefined, place);
    } catch (error) {
      this.log.addCrash(place, error);
      return undefined;
    }
  }

  /** Binding fails where a source trips over another field's bad value. Validation binds again, and sorts that out. */
  bind(field: Field, object: object): Field | undefined {
    try {
      return sparingTraces(this.failedBindings, () => this.bindOrThrow(field, object));
    } catch {
      this.failedBindings++;
      return undefined;
    }
  }

  recordFault(schema: Interface, input: object): Invalid | undefined {
    return this.dialect.completes ? recordFault(schema, input) : unreadFault(schema, input);
  }

  /** What stands for a value that is refused as a whole. */
  refuse(input: unknown, place: Place, error: Invalid): unknown {
    return this.record(place, error) ? new Skipped() : input;
  }

  /**
   * Far down, long paths would outgrow the input. Validation still finds the value that was left as it is.
   * @returns whether the error was kept.
   */
  record(place: Place, error: Invalid): boolean {
    const isNear = this.depth <= MAX_DEPTH + 1;
    if (isNear) this.log.addUnreadable(place, error);
    else this.log.countUnreadable();
    return isNear;
  }

  /** Through the context alone can a user's code reach what is being built. */
  private bindOrThrow(field: Field, object: object): Field {
    this.declarations.declare();
    return field.bind(object);
  }

  private read(field: Field, input: unknown): unknown {
    if (typeof input !== 'string') return this.dialect.read(field, input);
    return this.temporals.share(field, input, () => this.dialect.read(field, input));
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
}
