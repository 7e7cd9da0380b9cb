import type { Provided } from '@adaptree/interface';
import type { Field } from '../base/field.js';
import { listChoices } from '../input/choices.js';
import {
  IBool,
  IChoice,
  ICollection,
  IContainer,
  IDecimal,
  IIntegral,
  IInterfaceField,
  IIterable,
  IMapping,
  IMinMax,
  IMinMaxLen,
  INumber,
  IObject,
  IRational,
  IText,
} from '../markers.js';
import { jsonFormOf } from '../values/json-forms.js';
import { isPlainObject } from '../values/shapes.js';
import type { Draft, JSONSchema } from './drafts.js';
import { patternKeywords } from './json-patterns.js';
import { jsonTextOf } from './json-text.js';

const NOTHING = { not: {} };

/** Whether JSON can hold a value as it is. */
export function isJSON(value: unknown): boolean {
  const parts = new Set([value]);
  for (const part of parts) {
    if (Array.isArray(part) || isPlainObject(part)) for (const inner of Object.values(part)) parts.add(inner);
    else if (part !== null && typeof part !== 'string' && typeof part !== 'boolean' && !Number.isFinite(part))
      return false;
  }
  return true;
}

export function lengths(
  { minLength, maxLength }: { minLength: number; maxLength: number | undefined },
  unit: string,
): JSONSchema {
  return {
    ...(minLength > 0 && { [`min${unit}`]: minLength }),
    ...(maxLength != null && { [`max${unit}`]: maxLength }),
  };
}

function range(min: unknown, max: unknown, limit: number): JSONSchema {
  const minimum = Math.max(Number(min ?? -Infinity), -limit);
  const maximum = Math.min(Number(max ?? Infinity), limit);
  return { ...(Number.isFinite(minimum) && { minimum }), ...(Number.isFinite(maximum) && { maximum }) };
}

function numberSchema(field: Provided<typeof INumber>): JSONSchema {
  const isWhole = IRational.providedBy(field);
  // Beyond the safe integers, a number was rounded when the JSON was read.
  const isExact = isWhole || IDecimal.providedBy(field);
  const number = {
    type: isWhole ? 'integer' : 'number',
    ...range(field.min, field.max, isExact ? Number.MAX_SAFE_INTEGER : Infinity),
  };
  const text = jsonTextOf(field);
  return text ? { anyOf: [number, { type: 'string', ...text }] } : number;
}

/** The values of a choice, unless they depend on a context or cannot be listed. */
function choicesOf(field: Provided<typeof IChoice>): unknown[] | undefined {
  return field['needsContext']() ? undefined : listChoices(field);
}

function oneOf(values: unknown[]): JSONSchema {
  return values.length > 0 ? { enum: [...new Set(values)] } : { ...NOTHING };
}

/** The schema for a value that is not missing, of a field that holds no other fields. */
export function scalarSchema(field: Field, draft: Draft): JSONSchema {
  if (IText.providedBy(field)) return { type: 'string', ...lengths(field, 'Length'), ...patternKeywords(field, draft) };
  if (IBool.providedBy(field)) return { type: 'boolean' };
  if (INumber.providedBy(field)) return numberSchema(field);
  if (IChoice.providedBy(field)) {
    const choices = choicesOf(field);
    return choices ? oneOf(choices.map((choice) => jsonFormOf(choice) ?? choice).filter(isJSON)) : {};
  }
  const text = jsonTextOf(field);
  return text ? { type: 'string', ...text } : generalSchema(field);
}

function generalSchema(field: Field): JSONSchema {
  if (IInterfaceField.providedBy(field)) return { ...NOTHING };
  if (IMinMaxLen.providedBy(field)) {
    const units = Object.entries({ string: 'Length', array: 'Items', object: 'Properties' });
    return { anyOf: units.map(([type, unit]) => ({ type, ...lengths(field, unit) })) };
  }
  if (IMinMax.providedBy(field)) {
    const bound = field.min ?? field.max;
    if (typeof bound === 'string') return { type: 'string' };
    return typeof bound === 'number' ? { type: 'number', ...range(field.min, field.max, Infinity) } : {};
  }
  if (IIterable.providedBy(field)) return { anyOf: [{ type: 'string' }, { type: 'array' }] };
  return IContainer.providedBy(field) ? { anyOf: [{ type: 'string' }, { type: 'array' }, { type: 'object' }] } : {};
}

/** The schema for the keys of an object, which are strings whatever they stand for. */
export function keySchema(field: Field, draft: Draft): JSONSchema {
  if (IIntegral.providedBy(field)) return { pattern: '^(?:0|-?[1-9]\\d*)$' };
  if (INumber.providedBy(field)) return {};
  if (IBool.providedBy(field)) return { enum: ['true', 'false'] };
  if (ICollection.providedBy(field) || IMapping.providedBy(field) || IObject.providedBy(field)) return { ...NOTHING };
  const choices = IChoice.providedBy(field) && choicesOf(field);
  if (choices) {
    const names = choices.map((choice) =>
      typeof choice === 'number' ? String(choice) : (jsonFormOf(choice) ?? choice),
    );
    return oneOf(names.filter((name) => typeof name === 'string'));
  }
  const schema = scalarSchema(field, draft);
  const forms = (schema.anyOf as JSONSchema[] | undefined) ?? [schema];
  return forms.find(({ type }) => type === undefined || type === 'string') ?? { ...NOTHING };
}
