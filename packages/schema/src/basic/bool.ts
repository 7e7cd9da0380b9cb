import { checkString } from '@adaptree/interface/internal';
import { Field } from '../base/field.js';
import type { Flag } from '../base/types.js';
import { ownFields } from '../base/options.js';
import { decode } from './decode.js';

/** `true` or `false`. */
export class Bool<Required extends Flag = Flag, Fixed extends Flag = Flag, Default = unknown> extends Field<
  boolean,
  Required,
  Fixed,
  Default
> {
  /** True for `true`, `yes`, `on` and `1` in any case, and false for all else. */
  fromUnicode(text: string): boolean {
    const value = /^(?:true|yes|on|1)$/i.test(checkString(text, 'The text').trim());
    this.validate(value);
    return value;
  }

  /** Decodes UTF-8, and goes on as `fromUnicode`. */
  fromBytes(bytes: Uint8Array): boolean {
    return this.fromUnicode(decode(this, bytes));
  }

  protected override typeFault(value: unknown): string | false {
    return typeof value !== 'boolean' && 'boolean';
  }
}

ownFields([Bool]);
