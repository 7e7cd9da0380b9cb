import { classImplements, type Interface } from '@adaptree/interface';
import { ownFields } from '../base/options.js';
import type { Flag } from '../base/types.js';
import { ITextLine } from '../basic/markers.js';
import type { TextLine } from '../basic/text.js';
import { define } from '../define.js';
import { InvalidEmail } from '../errors/values.js';
import { TrimmedLine } from './names.js';

/** An `Email` field. */
export const IEmail: Interface<TextLine<boolean, boolean>> = /* @__PURE__ */ define('IEmail', [ITextLine]);

/** It searches for a fault instead of matching the whole, which would exhaust the matcher's stack on a long text. */
function isEmail(text: string): boolean {
  const at = text.indexOf('@');
  if (at < 1 || /[^\w.!#$%&'*+/=?^`{|}~-]/.test(text.slice(0, at))) return false;
  // With a dot at each end, the first and the last label need no rule of their own.
  return !/[^A-Za-z\d.-]|\.[.-]|-\.|\.[^.]{64}/.test(`.${text.slice(at + 1)}.`);
}

/**
 * An e-mail address that HTML's `<input type="email">` takes: ASCII, without quotes or comments.
 *
 * @example
 * ```ts
 * import { Email } from 'adaptree/schema';
 *
 * new Email().fromUnicode(' kim@acme.test '); // => 'kim@acme.test'
 * new Email().validate('Kim <kim@acme.test>'); // throws InvalidEmail
 * ```
 */
export class Email<Required extends Flag = Flag, Fixed extends Flag = Flag, Default = unknown> extends TrimmedLine<
  Required,
  Fixed,
  Default
> {
  protected override _validate(value: string): void {
    super._validate(value);
    if (isEmail(value)) return;
    throw new InvalidEmail('The text must be an e-mail address in ASCII, such as kim@example.com.', this, value);
  }
}
classImplements(Email, IEmail);

ownFields([Email]);
