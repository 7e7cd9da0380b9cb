import { classImplements, type Interface } from '@adaptree/interface';
import { checkString } from '@adaptree/interface/internal';
import { ConstraintNotSatisfied } from '../base/field.js';
import type { Flag } from '../base/types.js';
import { ownFields } from '../base/options.js';
import { MinMaxLen } from '../basic/length.js';
import { IFromBytes, IFromUnicode, IIterable, IMinMaxLen } from '../basic/markers.js';
import { define } from '../define.js';
import { isBytes } from '../values/shapes.js';

/** A `Bytes` field. */
export const IBytes: Interface<Bytes<boolean, boolean>> = /* @__PURE__ */ define('IBytes', [IMinMaxLen, IIterable]);
/** A `BytesLine` field. */
export const IBytesLine: Interface<Bytes<boolean, boolean>> = /* @__PURE__ */ define('IBytesLine', [IBytes]);

/** A `Uint8Array`. */
export class Bytes<Required extends Flag = Flag, Fixed extends Flag = Flag, Default = unknown> extends MinMaxLen<
  Uint8Array,
  Required,
  Fixed,
  Default
> {
  /** The text in UTF-8, validated. */
  fromUnicode(text: string): Uint8Array {
    return this.fromBytes(new TextEncoder().encode(checkString(text, 'The text')));
  }

  /** The same bytes, validated. */
  fromBytes(bytes: Uint8Array): Uint8Array {
    this.validate(bytes);
    return bytes;
  }

  protected override typeFault(value: unknown): string | false {
    return !isBytes(value) && 'Uint8Array';
  }

  protected override unshared(value: unknown): unknown {
    // A Buffer's own `slice` shares its memory.
    return isBytes(value) ? Uint8Array.prototype.slice.call(value) : value;
  }
}
classImplements(Bytes, IBytes, IFromUnicode, IFromBytes);

function hasLineBreak(bytes: Uint8Array): boolean {
  return bytes.includes(10) || bytes.includes(13);
}

/** A `Uint8Array` that holds neither a line feed nor a carriage return. */
export class BytesLine<Required extends Flag = Flag, Fixed extends Flag = Flag, Default = unknown> extends Bytes<
  Required,
  Fixed,
  Default
> {
  /** Whether the bytes are one line. Validation asks that too where the option of this name replaces it. */
  override constraint(value: Uint8Array): boolean {
    return !hasLineBreak(value);
  }

  protected override checkConstraint(value: Uint8Array): void {
    if (hasLineBreak(value)) throw new ConstraintNotSatisfied('The bytes must be one line.', this, value);
    super.checkConstraint(value);
  }
}
classImplements(BytesLine, IBytesLine);

ownFields([Bytes, BytesLine]);
