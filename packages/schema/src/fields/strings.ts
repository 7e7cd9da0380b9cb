import { classImplements, type Interface } from '@adaptree/interface';
import type { Flag } from '../base/types.js';
import { ownFields } from '../base/options.js';
import { IText, ITextLine } from '../basic/markers.js';
import { checkOneLine, isOneLine, Text, TextLine } from '../basic/text.js';
import { define } from '../define.js';
import { InvalidValue } from '../errors/values.js';

/** A `SourceText` field. */
export const ISourceText: Interface<Text<boolean, boolean>> = /* @__PURE__ */ define('ISourceText', [IText]);
/** A `Password` field. */
export const IPassword: Interface<TextLine<boolean, boolean>> = /* @__PURE__ */ define('IPassword', [ITextLine]);
/** A `NativeString` field. */
export const INativeString: Interface<Text<boolean, boolean>> = /* @__PURE__ */ define('INativeString', [IText]);
/** A `NativeStringLine` field. */
export const INativeStringLine: Interface<TextLine<boolean, boolean>> = /* @__PURE__ */ define('INativeStringLine', [
  ITextLine,
]);
/** An `ASCII` field. */
export const IASCII: Interface<Text<boolean, boolean>> = /* @__PURE__ */ define('IASCII', [INativeString]);
/** An `ASCIILine` field. */
export const IASCIILine: Interface<Text<boolean, boolean>> = /* @__PURE__ */ define('IASCIILine', [IASCII]);

/** Text in some language, such as markup or code. */
export class SourceText<Required extends Flag = Flag, Fixed extends Flag = Flag, Default = unknown> extends Text<
  Required,
  Fixed,
  Default
> {}
classImplements(SourceText, ISourceText);

/** A line that is secret. Its value shows in no message and no documentation. */
export class Password<Required extends Flag = Flag, Fixed extends Flag = Flag, Default = unknown> extends TextLine<
  Required,
  Fixed,
  Default
> {
  /** Stands for the password that an object has: `set` ignores it, and it is valid where the context has one. */
  static readonly UNCHANGED_PASSWORD: unique symbol = Symbol('unchanged password');

  override validate(value: unknown): void {
    const existing = value === Password.UNCHANGED_PASSWORD && this.query(Object(this.context));
    if (!existing || typeof existing !== 'string') super.validate(value);
  }

  override set(object: object, value: string | null | typeof Password.UNCHANGED_PASSWORD): void {
    if (value !== Password.UNCHANGED_PASSWORD) super.set(object, value);
  }

  override getExtraDocLines(): string[] {
    return super.getExtraDocLines().filter((line) => !line.startsWith('Default:'));
  }
}
classImplements(Password, IPassword);

/** A string that is meant for programs rather than people. */
export class NativeString<Required extends Flag = Flag, Fixed extends Flag = Flag, Default = unknown> extends Text<
  Required,
  Fixed,
  Default
> {}
classImplements(NativeString, INativeString);

/** A line that is meant for programs rather than people. */
export class NativeStringLine<
  Required extends Flag = Flag,
  Fixed extends Flag = Flag,
  Default = unknown,
> extends TextLine<Required, Fixed, Default> {}
classImplements(NativeStringLine, INativeStringLine);

/** A string of ASCII characters. */
export class ASCII<Required extends Flag = Flag, Fixed extends Flag = Flag, Default = unknown> extends NativeString<
  Required,
  Fixed,
  Default
> {
  protected override _validate(value: string): void {
    super._validate(value);
    if (/[\x80-\uffff]/.test(value)) throw new InvalidValue('The text must be ASCII only.', this, value);
  }
}
classImplements(ASCII, IASCII);

/** A line of ASCII characters. */
export class ASCIILine<Required extends Flag = Flag, Fixed extends Flag = Flag, Default = unknown> extends ASCII<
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
classImplements(ASCIILine, IASCIILine);

ownFields([SourceText, Password, NativeString, NativeStringLine, ASCII, ASCIILine]);
