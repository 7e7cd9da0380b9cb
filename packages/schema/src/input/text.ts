import type { Provided } from '@adaptree/interface';
import { describe } from '@adaptree/interface/internal';
import { InvalidValue } from '../base/errors.js';
import type { Field } from '../base/field.js';
import { readNonFinite, tidy } from '../basic/number-literals.js';
import { Text } from '../basic/text.js';
import { TrimmedLine } from '../fields/names.js';
import { missingOf } from '../fields/parts.js';
import { MAX_LITERAL } from '../limits.js';
import {
  IBool,
  IBytes,
  IChoice,
  IDecimal,
  IIntegral,
  INumber,
  IObject,
  IPythonIdentifier,
  IRational,
  IText,
} from '../markers.js';

const skipValidation = { validate: { value() {} } };

/** What `fromUnicode` makes of a text, a subclass's too. Validation waits until the object is whole. */
export function convert(field: Field, text: string): unknown {
  return Object.create(field, skipValidation).fromUnicode(text);
}

function readBool(field: Field, text: string): unknown {
  if (text.length > MAX_LITERAL) throw new InvalidValue('The text is longer than 10,000 characters.');
  if (convert(field, text) === true || /^[ty]$/i.test(text.trim())) return true;
  if (/^(?:false|no|off|0|f|n)$/i.test(text.trim())) return false;
  throw new InvalidValue(`${describe(text)} is ambiguous: write yes or no, true or false, on or off, 1 or 0.`);
}

/** Commas can only group thousands where there are two, or where a decimal point follows. */
const GROUPED = /^[+-]?[1-9]\d{0,2}(?:(?:,\d{3}){2,}|(?:,\d{3})+\.\d+)$/;

function readNumber(field: Field, text: string): unknown {
  if (text.length > MAX_LITERAL) return convert(field, text);
  const typed = text.trim();
  const literal = GROUPED.test(typed) ? typed.replaceAll(',', '') : typed;
  if (readNonFinite(tidy(literal)) !== undefined)
    throw new InvalidValue(`${describe(literal)} is not a finite number.`);
  // A spreadsheet writes 12 as 12.00. With three zeros, the dot might group thousands.
  return convert(field, IIntegral.providedBy(field) ? literal.replace(/(?<=\d)\.00?$/, '') : literal);
}

/** A form sends tokens, so there a token goes before a value that happens to be the same text. */
function readChoice(field: Provided<typeof IChoice>, text: string, fromForm: boolean): unknown {
  const term = fromForm ? field['termFor'](text) : undefined;
  if (term) return term.value;
  const value = convert(field, text);
  return field['offers'](value) ? value : convert(field, text.trim());
}

function readText(field: Field, text: string, fromForm: boolean): unknown {
  if (IText.providedBy(field)) {
    // A browser sends each line break of a textarea as CRLF, but counts it as one character.
    const typed = fromForm ? text.replaceAll('\r\n', '\n') : text;
    // Plain text is stored as it was given, without the composing that `fromUnicode` does.
    return field.fromUnicode === Text.prototype.fromUnicode ? typed : convert(field, typed);
  }
  if (IChoice.providedBy(field)) return readChoice(field, text, fromForm);
  if (IBool.providedBy(field)) return readBool(field, text);
  if (INumber.providedBy(field)) return readNumber(field, text);
  return 'fromUnicode' in field ? convert(field, text) : text;
}

/** Whether a text stands for no value: it is blank, and the field does not take it as it is. */
function isBlank(field: Field, text: string): boolean {
  if (text.trim() !== '') return false;
  if (IChoice.providedBy(field)) return !field['offers'](text);
  if (field instanceof TrimmedLine) return !IPythonIdentifier.providedBy(field);
  return IObject.providedBy(field) || (!IBytes.providedBy(field) && !!field['typeFault']?.(text));
}

/** The value for one piece of JSON data or of a form. What it cannot improve, it leaves for validation to judge. */
export function readTyped(field: Field, input: unknown, fromForm: boolean): unknown {
  if (input === null) return missingOf(field);
  if (typeof input === 'string') return isBlank(field, input) ? missingOf(field) : readText(field, input, fromForm);
  if (typeof input !== 'number') return input;
  if (IBool.providedBy(field)) return readBool(field, String(input));
  const isExact = IDecimal.providedBy(field) || (IRational.providedBy(field) && !IIntegral.providedBy(field));
  // A whole number beyond the safe ones was rounded when the JSON was read.
  const isRounded = Number.isInteger(input) && !Number.isSafeInteger(input);
  return isExact && !isRounded ? readNumber(field, String(input)) : input;
}
