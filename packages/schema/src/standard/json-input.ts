import { getOrCreate } from '@adaptree/interface/internal';
import type { Field } from '../base/field.js';
import { isThenable } from '../base/promises.js';
import { keyFromName } from '../fields/mappings.js';
import { schemaOf } from '../fields/object.js';
import { ChoiceReader, listChoices } from '../input/choices.js';
import { convert } from '../input/convert.js';
import type { Dialect } from '../input/dialect.js';
import { convertNumber, notFinite, readNumber } from '../input/numbers.js';
import { MAX_LITERAL } from '../limits.js';
import { IAbstractSet, IChoice, IDecimal, IIntegral, IMapping, INumber, IObject } from '../markers.js';
import { unreadFault } from '../validation/records.js';
import type { Verdict } from '../validation/walk.js';
import { jsonFormOf } from '../values/json-forms.js';
import { isPlainObject, isRecord } from '../values/shapes.js';
import { jsonTextOf } from './json-text.js';

/** Refuses what a field would take: the infinity that JSON's `1e999` becomes, and a promise or `Map` for an object. */
export function screenJSON(field: Field, value: unknown): Verdict {
  if (isRecord(value)) {
    const isSuspect = (!isPlainObject(value) || isThenable(value)) && value !== field.missingValue;
    return isSuspect && IObject.providedBy(field) ? unreadFault(schemaOf(field), value) : undefined;
  }
  if (typeof value !== 'number' || Number.isFinite(value) || Object.is(value, field.missingValue)) return undefined;
  return INumber.providedBy(field) && !IIntegral.providedBy(field) ? notFinite(value) : undefined;
}

/** Whether JSON can only stand in for the field's values. */
export function needsReading(field: Field): boolean {
  if (IChoice.providedBy(field)) {
    return field['needsContext']() || !!listChoices(field)?.some((choice) => jsonFormOf(choice) !== undefined);
  }
  return !!jsonTextOf(field) || IAbstractSet.providedBy(field) || (IMapping.providedBy(field) && field.kind === 'map');
}

/** Reads one input in just the forms that `toJSONSchema` states, and leaves all else as it is. */
export class StrictJSON implements Dialect {
  readonly completes = false;
  readonly keepsUnknown = true;
  readonly keepsProviders = true;
  readonly limitsDepth = false;
  readonly screen = screenJSON;
  private readonly choices = new ChoiceReader();
  private readonly patterns = new Map<string, RegExp>();

  read(field: Field, input: unknown): unknown {
    if (typeof input === 'number') return IDecimal.providedBy(field) ? readNumber(field, input) : input;
    if (typeof input !== 'string') return input;
    if (IChoice.providedBy(field)) return this.choices.readJSON(field, input);
    const text = jsonTextOf(field);
    if (!text) return input;
    const { pattern = '' } = text;
    // `fromUnicode` has the words for a literal that is too long.
    const fits = input.length > MAX_LITERAL || getOrCreate(this.patterns, pattern, () => RegExp(pattern)).test(input);
    if (!fits) return input;
    return INumber.providedBy(field) ? convertNumber(field, input) : convert(field, input);
  }

  readKey(field: Field, name: string): unknown {
    return this.read(field, keyFromName(field, name));
  }
}
