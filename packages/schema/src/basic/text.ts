import { checkString } from '@adaptree/interface/internal';
import { ConstraintNotSatisfied, WrongType } from '../base/errors.js';
import { ownFields } from '../base/options.js';
import type { Flag } from '../base/types.js';
import { decode } from './decode.js';
import { MinMaxLen } from './length.js';

/** A string. */
export class Text<Required extends Flag = Flag, Fixed extends Flag = Flag, Default = unknown> extends MinMaxLen<
  string,
  Required,
  Fixed,
  Default
> {
  /** The validated text, in Unicode's composed form (NFC). */
  fromUnicode(text: string): string {
    if (ArrayBuffer.isView(text)) throw new WrongType('string', this, text);
    // Composing takes quadratic time in a run of combining marks, and no script needs a run this long.
    const value = /\p{M}{31}/u.test(checkString(text, 'The text')) ? text : text.normalize();
    this.validate(value);
    return value;
  }

  /** Decodes UTF-8, and goes on as `fromUnicode`. */
  fromBytes(bytes: Uint8Array): string {
    return this.fromUnicode(decode(this, bytes));
  }

  protected override typeFault(value: unknown): string | false {
    return typeof value !== 'string' && 'string';
  }
}

export function isOneLine(text: string): boolean {
  return !/[\n\r]/.test(text);
}

export function checkOneLine(field: Text<boolean, boolean>, value: string): void {
  if (!isOneLine(value)) throw new ConstraintNotSatisfied('The text must be one line.', field, value);
}

/** A string that holds neither `\n` nor `\r`. */
export class TextLine<Required extends Flag = Flag, Fixed extends Flag = Flag, Default = unknown> extends Text<
  Required,
  Fixed,
  Default
> {
  /** Whether the text is one line. Validation asks that too where the option of this name replaces it. */
  override constraint(value: string): boolean {
    return isOneLine(value);
  }

  protected override checkConstraint(value: string): void {
    checkOneLine(this, value);
    super.checkConstraint(value);
  }
}

ownFields([Text, TextLine]);
