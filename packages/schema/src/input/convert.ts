import { Invalid } from '@adaptree/interface';
import { describe, getOrCreate } from '@adaptree/interface/internal';
import { ValidationError, type Field } from '../base/field.js';
import { isOwnField } from '../base/options.js';
import { refusePromise } from '../base/promises.js';

interface Reader {
  fromUnicode(text: string): unknown;
}

const skipValidation = { validate: { value() {} } };
const readers = new WeakMap<Field, Reader>();

/** What `fromUnicode` makes of a text, a subclass's too. Validation waits until the object is whole. */
export function convert(field: Field, text: string): unknown {
  const reader = getOrCreate(readers, field, () => Object.create(field, skipValidation) as Reader);
  return refusePromise(reader.fromUnicode(text), 'The fromUnicode method', field);
}

/** Converts a text that was rewritten into the strict form. A user's subclass may know the typed form, and goes first. */
export function convertRewritten(field: Field, typed: string, strict: string): unknown {
  if (typed === strict) return convert(field, typed);
  if (!isOwnField(field)) {
    try {
      return convert(field, typed);
    } catch (error) {
      if (!(error instanceof Invalid)) throw error;
    }
  }
  try {
    return convert(field, strict);
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    // The message must quote what the person wrote.
    const reason = error.reason.replace(describe(strict), () => describe(typed));
    throw Object.assign(error, { reason });
  }
}
