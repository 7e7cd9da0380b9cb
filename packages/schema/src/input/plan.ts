import { directlyProvides, type Class, type Interface } from '@adaptree/interface';
import { isObject, sourceOf } from '@adaptree/interface/internal';
import type { Field } from '../base/field.js';
import { hasDefault } from '../fields/parts.js';
import { ICollection, IMapping, IObject } from '../markers.js';
import type { Member } from '../validation/members.js';
import { dependentChoices } from './dependents.js';

/** A member, with what the builder would else ask of it again for each object. */
export interface Step extends Member {
  readonly hasDefault: boolean;
  /** Its default, if that is the same primitive for every object. */
  readonly constant: unknown;
  /** Whether its `defaultFactory` may read the object's other values. */
  readonly hasReadingFactory: boolean;
  /** Whether its choices may depend on them. */
  readonly hasReadingSource: boolean;
}

/** How the objects of one schema are built from one input. */
export interface Plan {
  readonly steps: readonly Step[];
  /** Whether its objects can hold others. */
  readonly nests: boolean;
  /** An object that provides the schema. To copy its declaration costs less than to declare. */
  readonly provider: object;
  /** The objects that were made, by their input. */
  readonly made: Map<object, object>;
}

/** Such a function has no way to reach the context: no parameter, no `arguments` and no `this`. */
function isArrowWithoutParameters(factory: Class): boolean {
  return /^\(\) ?=>/.test(sourceOf(factory));
}

function stepFor({ name, field, usesContext, mayBeAbsent, isInherited }: Member): Step {
  const factory = field.defaultFactory;
  const given = field['givenDefault'];
  const isConstant = !factory && !usesContext && given !== null && !isObject(given) && !Object.hasOwn(field, 'default');
  return {
    name,
    field,
    usesContext,
    mayBeAbsent,
    isInherited,
    hasDefault: hasDefault(field),
    constant: isConstant ? given : undefined,
    hasReadingFactory: !!factory && (usesContext || !isArrowWithoutParameters(factory)),
    hasReadingSource: usesContext && dependentChoices(field).length > 0,
  };
}

export function hasParts(field: Field | undefined): boolean {
  return IObject.providedBy(field) || ICollection.providedBy(field) || IMapping.providedBy(field);
}

export function makePlan(schema: Interface, members: readonly Member[]): Plan {
  const provider = {};
  directlyProvides(provider, schema);
  return {
    steps: members.map(stepFor),
    nests: members.some(({ field }) => hasParts(field)),
    provider,
    made: new Map(),
  };
}
