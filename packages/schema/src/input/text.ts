import { describe } from '@adaptree/interface/internal';
import type { Field } from '../base/field.js';
import { Text } from '../basic/text.js';
import { InvalidValue } from '../errors/values.js';
import { TrimmedLine } from '../fields/names.js';
import { missingOf } from '../fields/parts.js';
import { MAX_LITERAL } from '../limits.js';
import {
  IBool,
  IBytes,
  IChoice,
  ICollection,
  IDate,
  IDatetime,
  IMapping,
  INumber,
  IObject,
  IPythonIdentifier,
  IText,
} from '../markers.js';
import { ChoiceReader, offeredAs } from './choices.js';
import { convert } from './convert.js';
import { readDateText } from './dates.js';
import type { Dialect } from './dialect.js';
import { isNoFile } from './files.js';
import { readNumber, readNumberText } from './numbers.js';
import { BlankInput, EMPTY_INPUT } from './stand-ins.js';

function readBool(field: Field, text: string): unknown {
  if (text.length > MAX_LITERAL) throw new InvalidValue('The text is longer than 10,000 characters.');
  if (convert(field, text) === true || /^[ty]$/i.test(text.trim())) return true;
  if (/^(?:false|no|off|0|f|n)$/i.test(text.trim())) return false;
  throw new InvalidValue(`${describe(text)} is ambiguous: write yes or no, true or false, on or off, 1 or 0.`);
}

/** Whether a text stands for no value: it is blank, and the field does not take it as it is. */
function isBlank(field: Field, text: string): boolean {
  if (text.trim() !== '') return false;
  if (IChoice.providedBy(field)) return !field['offers'](text) && !field['termFor'](text);
  if (field instanceof TrimmedLine) return !IPythonIdentifier.providedBy(field);
  return IObject.providedBy(field) || (!IBytes.providedBy(field) && !!field['typeFault']?.(text));
}

/** A required collection or mapping whose input was left empty has no items, and is not missing. */
export function emptyPartsOf(field: Field): object | undefined {
  if (!field.required) return undefined;
  if (ICollection.providedBy(field)) return [];
  return IMapping.providedBy(field) ? {} : undefined;
}

/** Reads one input of JSON data or of a form, with its text as people type it. */
export class TypedInput implements Dialect {
  readonly completes = true;
  readonly keepsUnknown = false;
  readonly limitsDepth = true;
  private readonly choices = new ChoiceReader();

  constructor(
    private readonly fromForm: boolean,
    readonly keepsProviders: boolean,
  ) {}

  /** A framework may hand a form over as an object, with its file inputs as they were sent. */
  shapeMember(field: Field, input: unknown): unknown {
    if (typeof input !== 'object') return input;
    const hasNoFile = Array.isArray(input) ? input.length > 0 && input.every(isNoFile) : isNoFile(input);
    return hasNoFile ? (emptyPartsOf(field) ?? EMPTY_INPUT) : input;
  }

  isLeftOut(field: Field | undefined, input: unknown): boolean {
    if (!(input instanceof BlankInput)) return isNoFile(input);
    return !offeredAs(field, input.text);
  }

  /** What it cannot improve, it leaves for validation to judge. */
  read(field: Field, input: unknown): unknown {
    if (input === null) return missingOf(field);
    if (typeof input === 'string') return isBlank(field, input) ? missingOf(field) : this.readText(field, input);
    if (typeof input !== 'number') return input;
    if (INumber.providedBy(field)) return readNumber(field, input);
    if (IBool.providedBy(field)) return readBool(field, String(input));
    return IChoice.providedBy(field) ? this.choices.readNumber(field, input) : input;
  }

  readKey(field: Field, name: string): unknown {
    return this.read(field, name) ?? name;
  }

  private readText(field: Field, text: string): unknown {
    if (IText.providedBy(field)) {
      // A browser sends each line break of a textarea as CRLF, but counts it as one character.
      const typed = this.fromForm ? text.replaceAll('\r\n', '\n') : text;
      // Plain text is stored as it was given, without the composing that `fromUnicode` does.
      return field.fromUnicode === Text.prototype.fromUnicode ? typed : convert(field, typed);
    }
    if (INumber.providedBy(field)) return readNumberText(field, text);
    if (IChoice.providedBy(field)) return this.choices.readTyped(field, text, this.fromForm);
    if (IBool.providedBy(field)) return readBool(field, text);
    if (IDate.providedBy(field) || IDatetime.providedBy(field)) return readDateText(field, text);
    return 'fromUnicode' in field ? convert(field, text) : text;
  }
}
