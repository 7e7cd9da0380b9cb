import { checkString } from '@adaptree/interface/internal';
import { ConstraintNotSatisfied, WrongType } from '../base/field.js';
import type { Flag } from '../base/types.js';
import { ownFields } from '../base/options.js';
import { decode } from './decode.js';
import { MinMaxLen, type LengthOptions } from './length.js';
import { adoptPattern, patternFault, patternOf } from './pattern.js';

/** What a text field takes. */
export interface TextOptions<
  Required extends Flag = Flag,
  Fixed extends Flag = Flag,
  Default = unknown,
> extends LengthOptions<string, Required, Fixed, Default> {
  /** A regular expression, or its text, that must be found in the value. Write `^` and `$` to match the whole. */
  pattern?: RegExp | string;
}

/** A string. */
export class Text<Required extends Flag = Flag, Fixed extends Flag = Flag, Default = unknown> extends MinMaxLen<
  string,
  Required,
  Fixed,
  Default
> {
  constructor(
    textOrOptions: string | TextOptions<Required, Fixed, Default>,
    options?: TextOptions<Required, Fixed, Default>,
  );
  constructor(options?: TextOptions<Required, Fixed, Default>);
  constructor(first?: string | TextOptions<Required, Fixed, Default>, second?: TextOptions<Required, Fixed, Default>) {
    super(first!, second);
  }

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

  protected override prepare(): void {
    super.prepare();
    adoptPattern(this);
  }

  /** The length goes first, so that `maxLength` bounds the time that a pattern can take. */
  protected override _validate(value: string): void {
    super._validate(value);
    const pattern = patternOf(this);
    const reason = pattern !== undefined && patternFault(pattern, value);
    if (reason) throw new ConstraintNotSatisfied(reason, this, value);
  }
}

export function isOneLine(text: string): boolean {
  return !/[\n\r]/.test(text);
}

export function checkOneLine(field: Text<boolean, boolean>, value: string): void {
  if (!isOneLine(value)) throw new ConstraintNotSatisfied('The text must be one line.', field, value);
}

/**
 * A string that holds neither `\n` nor `\r`.
 *
 * @example
 * ```ts
 * import { TextLine } from 'adaptree/schema';
 *
 * const slug = new TextLine({ maxLength: 40, pattern: /^[a-z-]+$/ });
 * slug.fromUnicode('our-team'); // => 'our-team'
 * slug.validate('Our team'); // throws ConstraintNotSatisfied
 * ```
 */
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

ownFields([Text], ['pattern']);
ownFields([TextLine]);
