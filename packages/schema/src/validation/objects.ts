import { Invalid, type Interface } from '@adaptree/interface';
import { getOrCreate, invariantsOf } from '@adaptree/interface/internal';
import type { Fault } from '../errors/contained.js';
import { SchemaNotFullyImplemented } from '../errors/values.js';
import { Field } from '../base/field.js';
import { hasProperty, readProperty } from '../values/shapes.js';
import type { Task } from '../values/task.js';
import { isVerdict, type Findings, type Verdict, type Walk } from './walk.js';

const fieldLists = new WeakMap<Interface, readonly (readonly [string, Field])[]>();

/** The fields of a schema that stand for properties, in their order. */
export function propertyFields(schema: Interface): readonly (readonly [string, Field])[] {
  const list = () =>
    schema
      .names({ all: true })
      .map((name) => [name, schema.get(name)] as const)
      .filter((entry): entry is [string, Field] => entry[1] instanceof Field);
  return getOrCreate(fieldLists, schema, () => list().sort(([, a], [, b]) => a.order - b.order));
}

/** The faults of an object's fields or, if there are none, of the schema's invariants. */
export function* faultsOf(
  schema: Interface,
  object: object,
  withInvariants: boolean,
  walk: Walk,
): Task<readonly Fault[]> {
  const known = getOrCreate(walk.objects, schema, () => new Map<unknown, Findings>());
  let findings = known.get(object);
  if (!findings) {
    known.set(object, (findings = {}));
    findings.fields = (yield fieldFaults(schema, object, walk)) as Fault[];
  }
  // A cycle has led back to an object whose verdict is still to come.
  if (!findings.fields) return [];
  if (findings.fields.length > 0 || !withInvariants) return findings.fields;
  return (findings.invariants ??= invariantFaults(schema, object));
}

/** Of a field, the `default` option is judged. Its property would run a `defaultFactory`, or give the missing value. */
function valueToJudge(object: object, name: string): unknown {
  return name === 'default' && object instanceof Field ? object['givenDefault'] : readProperty(object, name);
}

function* fieldFaults(schema: Interface, object: object, walk: Walk): Task<Fault[]> {
  const faults: Fault[] = [];
  const crashes: unknown[] = [];
  for (const [name, unbound] of propertyFields(schema)) {
    const value = valueToJudge(object, name);
    if (value === undefined && unbound.required && !walk.isPlainData && !hasProperty(object, name)) {
      faults.push([name, new SchemaNotFullyImplemented('The object has no such property.', unbound)]);
      continue;
    }
    let field = unbound;
    try {
      field = unbound.bind(object);
    } catch (error) {
      if (!unbound['isMissing'](value)) {
        if (error instanceof Invalid) faults.push([name, error]);
        else crashes.push(error);
        continue;
      }
    }
    const begun = walk.begin(field, value);
    const error = isVerdict(begun) ? begun : ((yield begun) as Verdict);
    if (error) faults.push([name, error]);
  }
  // A source that is made from the object may trip over another field's bad value. Then that value is the news.
  if (faults.length === 0 && crashes.length > 0) throw crashes[0];
  return faults;
}

export function invariantFaults(schema: Interface, object: object): Fault[] {
  return invariantsOf(schema).flatMap((invariant): Fault[] => {
    try {
      invariant(object as never);
      return [];
    } catch (error) {
      if (error instanceof Invalid) return [[null, error]];
      throw error;
    }
  });
}
