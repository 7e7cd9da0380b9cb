import { classImplements, type Interface } from '@adaptree/interface';
import type { Flag } from '../base/types.js';
import { ownFields } from '../base/options.js';
import { checkCounts } from '../basic/length.js';
import { Int } from '../basic/numbers.js';
import type { TextLine, TextOptions } from '../basic/text.js';
import { define } from '../define.js';
import { InvalidDottedName, InvalidId, InvalidURI, InvalidValue } from '../errors/values.js';
import { INativeStringLine, NativeStringLine } from './strings.js';

/** A `URI` field. */
export const IURI: Interface<TextLine<boolean, boolean>> = /* @__PURE__ */ define('IURI', [INativeStringLine]);
/** An `Id` field. */
export const IId: Interface<TextLine<boolean, boolean>> = /* @__PURE__ */ define('IId', [INativeStringLine]);
/** A `PythonIdentifier` field. */
export const IPythonIdentifier: Interface<TextLine<boolean, boolean>> = /* @__PURE__ */ define('IPythonIdentifier', [
  INativeStringLine,
]);
/** A `DottedName` field. */
export const IDottedName: Interface<DottedName<boolean, boolean>> = /* @__PURE__ */ define(
  'IDottedName',
  [INativeStringLine],
  () => ({
    minDots: new Int({ title: 'Least number of dots', min: 0, default: 0 }),
    maxDots: new Int({ title: 'Greatest number of dots', required: false, min: 0 }),
  }),
);

// These search for a fault instead of matching the whole, which would exhaust the matcher's stack on a long text.

function isURI(text: string): boolean {
  return /^[a-z][a-z\d+.-]*:/i.test(text) && !/\s/.test(text);
}

function isDotted(text: string): boolean {
  return !/[^\p{L}\p{N}_.]|(?:^|\.)(?![A-Za-z_])/u.test(text);
}

/** A line in which spaces at the ends mean nothing. */
export class TrimmedLine<
  Required extends Flag = Flag,
  Fixed extends Flag = Flag,
  Default = unknown,
> extends NativeStringLine<Required, Fixed, Default> {
  /** The validated text, without the spaces around it. */
  override fromUnicode(text: string): string {
    return super.fromUnicode(typeof text === 'string' ? text.trim() : text);
  }
}

/** An absolute URI: a scheme, a colon, and no spaces. */
export class URI<Required extends Flag = Flag, Fixed extends Flag = Flag, Default = unknown> extends TrimmedLine<
  Required,
  Fixed,
  Default
> {
  protected override _validate(value: string): void {
    super._validate(value);
    if (isURI(value)) return;
    throw new InvalidURI(
      'The text must be an absolute URI without spaces, such as https://example.com/a.',
      this,
      value,
    );
  }
}
classImplements(URI, IURI);

/** A unique identifier: an absolute URI, or a name with a dot. */
export class Id<Required extends Flag = Flag, Fixed extends Flag = Flag, Default = unknown> extends TrimmedLine<
  Required,
  Fixed,
  Default
> {
  protected override _validate(value: string): void {
    super._validate(value);
    if (isURI(value) || (isDotted(value) && value.includes('.'))) return;
    throw new InvalidId('The text must be an absolute URI, or a name with a dot such as app.page.', this, value);
  }
}
classImplements(Id, IId);

/** What `DottedName` takes. */
export interface DottedNameOptions<
  Required extends Flag = Flag,
  Fixed extends Flag = Flag,
  Default = unknown,
> extends TextOptions<Required, Fixed, Default> {
  /** The least number of dots. */
  minDots?: number;
  /** The greatest number of dots. */
  maxDots?: number;
}

/** Identifiers joined by dots. */
export class DottedName<Required extends Flag = Flag, Fixed extends Flag = Flag, Default = unknown> extends TrimmedLine<
  Required,
  Fixed,
  Default
> {
  /** The least number of dots. */
  declare minDots: number;
  /** The greatest number of dots. */
  declare maxDots: number | undefined;

  constructor(
    textOrOptions: string | DottedNameOptions<Required, Fixed, Default>,
    options?: DottedNameOptions<Required, Fixed, Default>,
  );
  constructor(options?: DottedNameOptions<Required, Fixed, Default>);
  constructor(
    first?: string | DottedNameOptions<Required, Fixed, Default>,
    second?: DottedNameOptions<Required, Fixed, Default>,
  ) {
    super(first!, second);
  }

  protected override prepare(): void {
    super.prepare();
    checkCounts('minDots and maxDots', (this.minDots ??= 0), this.maxDots);
  }

  protected override _validate(value: string): void {
    super._validate(value);
    const refuse = (reason: string) => new InvalidDottedName(reason, this, value);
    if (!isDotted(value)) throw refuse('The text must be identifiers joined by dots, such as app.page.');
    let dots = 0;
    for (let at = -1; (at = value.indexOf('.', at + 1)) >= 0;) dots++;
    if (dots < this.minDots) throw refuse(`The name has too few dots: the least is ${this.minDots}.`);
    if (dots > (this.maxDots ?? dots)) throw refuse(`The name has too many dots: the most is ${this.maxDots}.`);
  }
}
classImplements(DottedName, IDottedName);

/** One identifier, or `''`. */
export class PythonIdentifier<
  Required extends Flag = Flag,
  Fixed extends Flag = Flag,
  Default = unknown,
> extends TrimmedLine<Required, Fixed, Default> {
  protected override _validate(value: string): void {
    super._validate(value);
    if (value === '' || (isDotted(value) && !value.includes('.'))) return;
    throw new InvalidValue('The text must be letters, digits and _, and start with A to Z or _.', this, value);
  }
}
classImplements(PythonIdentifier, IPythonIdentifier);

ownFields([URI, Id, PythonIdentifier]);
ownFields([DottedName], ['minDots', 'maxDots']);
