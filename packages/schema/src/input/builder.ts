import { directlyProvides, Invalid, type Interface, type Provided } from '@adaptree/interface';
import { getOrCreate } from '@adaptree/interface/internal';
import { InvalidValue } from '../base/errors.js';
import { below, issueAt, pathTo, type Issue, type Place } from '../errors/issues.js';
import { NotUnique } from '../errors/values.js';
import { findRepeat } from '../fields/collections.js';
import type { Field } from '../base/field.js';
import { pathKeyOf } from '../fields/mappings.js';
import { schemaOf } from '../fields/object.js';
import { defaultOf, hasDefault } from '../fields/parts.js';
import { MAX_DEPTH } from '../limits.js';
import { IAbstractSet, ICollection, IMapping, IObject } from '../markers.js';
import { entriesOf, isMap, isPlainObject, isRecord, isSet, putProperty, readProperty } from '../values/shapes.js';
import { complete, type Task } from '../values/task.js';
import { propertyFields } from '../validation/objects.js';
import { plainDataIssues } from '../validation/plain-data.js';
import { sparingTraces } from '../validation/traces.js';
import { ValueIds } from '../values/value-ids.js';

/** How one kind of input is read. */
export interface Dialect {
  /** Whether the objects get their defaults, and provide their schemas. */
  readonly completes: boolean;
  /** Whether keys that are no fields are kept. */
  readonly keepsUnknown: boolean;
  /** Whether nesting past the limit is refused. */
  readonly limitsDepth: boolean;
  /** The value for an input that is given and needs no descent. It throws `Invalid` for one that it cannot read. */
  read(field: Field, input: unknown): unknown;
  /** The same for the key of a plain object. */
  readKey(field: Field, name: string): unknown;
}

/** Ends a build at once. It is no `Invalid`, so that nothing on the way records it and goes on. */
export class TooDeep extends Error {
  readonly issue: Issue;

  constructor(place: Place) {
    super();
    this.issue = issueAt(place, new InvalidValue('The input is nested more than 1,000 levels deep.'));
  }
}

/** Stands in for a value that a form gives in a way that has no meaning. */
export class Refusal {
  constructor(readonly reason: string) {}
}

/** Whether the field's value or default is made from the object's other values. */
function comesLast(field: Field, input: unknown): boolean {
  return (input === undefined && !!field.defaultFactory) || (!IObject.providedBy(field) && !!field['needsContext']?.());
}

/**
 * Makes the value for a field from input, and then validates it. What cannot be read stays as it was given, so that
 * validation still reaches everything around it. The input is never changed.
 */
export class Builder {
  private readonly unread: Issue[] = [];
  private readonly made = new Map<Interface, Map<object, object>>();
  private readonly crashes: { path: string; error: unknown }[] = [];
  private depth = 0;
  private hasConverted = false;

  constructor(private readonly dialect: Dialect) {}

  build(schema: Interface, input: unknown): { value: unknown; issues: Issue[]; hasConverted: boolean } {
    const value = isRecord(input) ? complete(this.object(schema, input, undefined)) : input;
    const issues = merge(this.unread, plainDataIssues(schema, value));
    // A default factory may trip over a bad value. Then that value is the news, and not the default that is missing.
    const unfilled = new Set(this.crashes.map(({ path }) => path));
    const others = unfilled.size > 0 ? issues.filter(({ path }) => !unfilled.has(JSON.stringify(path))) : issues;
    if (others.length === 0 && unfilled.size > 0) throw this.crashes[0]!.error;
    return { value, issues: others, hasConverted: this.hasConverted };
  }

  private *value(field: Field | undefined, input: unknown, place: Place): Task<unknown> {
    if (input instanceof Refusal) return this.record(place, new InvalidValue(input.reason));
    if (!field || input === undefined || Object.is(input, field.missingValue)) return input;
    if (IObject.providedBy(field) && isRecord(input)) {
      const schema = schemaOf(field);
      return schema.providedBy(input) ? input : yield this.object(schema, input, place);
    }
    if (ICollection.providedBy(field) && (Array.isArray(input) || isSet(input)))
      return yield this.items(field, input, place);
    if (IMapping.providedBy(field) && (isMap(input) || isPlainObject(input)))
      return yield this.entries(field, input, place);
    const value = this.attempt(() => this.dialect.read(field, input), input, place);
    this.hasConverted ||= !Object.is(value, input);
    return value;
  }

  private *object(schema: Interface, input: Record<string, unknown>, place: Place): Task<object> {
    const made = getOrCreate(this.made, schema, () => new Map());
    if (made.has(input)) return made.get(input);
    if (this.depth++ > MAX_DEPTH && this.dialect.limitsDepth) throw new TooDeep(place);
    const object = this.dialect.keepsUnknown ? { ...input } : {};
    made.set(input, object);
    if (this.dialect.completes) directlyProvides(object, schema);

    const first: [string, Field, unknown][] = [];
    const last: typeof first = [];
    for (const [name, field] of propertyFields(schema)) {
      const given = readProperty(input, name);
      (comesLast(field, given) ? last : first).push([name, field, given]);
    }
    for (const [name, field, given] of [...first, ...last]) {
      if (given === undefined && !(this.dialect.completes && hasDefault(field))) continue;
      const at = below(place, name);
      const value =
        given !== undefined ? yield this.value(bindIfAble(field, object), given, at) : this.fill(field, object, at);
      if (value !== undefined) putProperty(object, name, value);
    }
    this.depth--;
    return object;
  }

  private *items(field: Provided<typeof ICollection>, input: Iterable<unknown>, place: Place): Task<unknown> {
    const items: unknown[] = [];
    for (const item of input) items.push(yield this.value(field.valueType, item, below(place, items.length)));
    if (!isSet(input) && !IAbstractSet.providedBy(field)) return items;
    const set = new Set(items);
    this.hasConverted ||= !isSet(input);
    if (set.size === items.length) return set;
    this.record(place, findRepeat(field, items, new ValueIds())!);
    return items;
  }

  private *entries(field: Provided<typeof IMapping>, input: object, place: Place): Task<unknown> {
    const { keyType, valueType, kind } = field;
    const read = new Map<unknown, unknown>();
    let hasOnlyNames = !isMap(input);
    for (const [given, item] of entriesOf(input)) {
      const readKey = () => (keyType && typeof given === 'string' ? this.dialect.readKey(keyType, given) : given);
      const key = this.attempt(readKey, given, below(place, pathKeyOf(given)));
      const at = below(place, pathKeyOf(kind === 'object' ? given : key));
      if (read.has(key)) this.record(at, new NotUnique('The key is given twice.'));
      read.set(key, yield this.value(valueType, item, at));
      // Only `parse` turns an object with numbers for keys into a Map.
      hasOnlyNames &&= typeof key === 'string' || (typeof key === 'number' && this.dialect.keepsUnknown);
    }
    const isObject = kind === 'object' ? !isMap(input) : kind !== 'map' && hasOnlyNames;
    this.hasConverted ||= !isObject && !isMap(input);
    return isObject ? Object.fromEntries(read) : read;
  }

  private fill(field: Field, object: object, place: Place): unknown {
    try {
      return this.attempt(() => defaultOf(field.bind(object)), undefined, place);
    } catch (error) {
      this.crashes.push({ path: JSON.stringify(pathTo(place)), error });
      return undefined;
    }
  }

  private attempt(read: () => unknown, fallback: unknown, place: Place): unknown {
    try {
      return sparingTraces(this.unread.length, read);
    } catch (error) {
      if (!(error instanceof Invalid)) throw error;
      this.record(place, error);
      return fallback;
    }
  }

  /** Far down, long paths would outgrow the input. Validation still finds the value that was left as it is. */
  private record(place: Place, error: Invalid): void {
    if (this.depth <= MAX_DEPTH + 1) this.unread.push(issueAt(place, error));
  }
}

/** Binding fails where a source trips over another field's bad value. Validation binds again, and sorts that out. */
function bindIfAble(field: Field, object: object): Field | undefined {
  try {
    return field.bind(object);
  } catch {
    return undefined;
  }
}

/** Where a value could not be read, that says more than the error of validating it unread. */
function merge(unread: Issue[], invalid: Issue[]): Issue[] {
  if (unread.length === 0) return invalid;
  const byPath = new Map(unread.map((issue) => [JSON.stringify(issue.path), issue]));
  return [...new Set([...invalid.map((issue) => byPath.get(JSON.stringify(issue.path)) ?? issue), ...unread])];
}
