import { classImplements } from '@adaptree/interface';
import { checkString } from '@adaptree/interface/internal';
import { InvalidValue } from '../errors/base.js';
import { InvalidDottedName, InvalidId, InvalidURI } from '../errors/values.js';
import { IDottedName, IId, IPythonIdentifier, IURI } from '../markers.js';
import { checkCounts, type LengthOptions } from './length.js';
import { NativeStringLine } from './strings.js';
import type { Flag } from './types.js';

// These search for a fault instead of matching the whole, which would exhaust the matcher's stack on a long text.

function isURI(text: string): boolean {
  return /^[a-z][a-z\d+.-]*:/i.test(text) && !/\s/.test(text);
}

function isDotted(text: string): boolean {
  return !/[^\p{L}\p{N}_.]|(?:^|\.)(?![A-Za-z_])/u.test(text);
}

/** A line in which spaces at the ends mean nothing. */
export class TrimmedLine<Required extends Flag = Flag, Fixed extends Flag = Flag> extends NativeStringLine<
  Required,
  Fixed
> {
  /** The validated text, without the spaces around it. */
  override fromUnicode(text: string): string {
    return super.fromUnicode(checkString(text, 'The text').trim());
  }
}

/** An absolute URI: a scheme, a colon, and no spaces. */
export class URI<Required extends Flag = Flag, Fixed extends Flag = Flag> extends TrimmedLine<Required, Fixed> {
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
export class Id<Required extends Flag = Flag, Fixed extends Flag = Flag> extends TrimmedLine<Required, Fixed> {
  protected override _validate(value: string): void {
    super._validate(value);
    if (isURI(value) || (isDotted(value) && value.includes('.'))) return;
    throw new InvalidId('The text must be an absolute URI, or a name with a dot such as app.page.', this, value);
  }
}
classImplements(Id, IId);

/** What `DottedName` takes. */
export interface DottedNameOptions<Required extends Flag = Flag, Fixed extends Flag = Flag> extends LengthOptions<
  string,
  Required,
  Fixed
> {
  /** The least number of dots. */
  minDots?: number;
  /** The greatest number of dots. */
  maxDots?: number;
}

/** Identifiers joined by dots. */
export class DottedName<Required extends Flag = Flag, Fixed extends Flag = Flag> extends TrimmedLine<Required, Fixed> {
  /** The least number of dots. */
  declare minDots: number;
  /** The greatest number of dots. */
  declare maxDots: number | undefined;

  constructor(options?: DottedNameOptions<Required, Fixed>) {
    super(options);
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
export class PythonIdentifier<Required extends Flag = Flag, Fixed extends Flag = Flag> extends TrimmedLine<
  Required,
  Fixed
> {
  protected override _validate(value: string): void {
    super._validate(value);
    if (value === '' || (isDotted(value) && !value.includes('.'))) return;
    throw new InvalidValue('The text must be letters, digits and _, and start with A to Z or _.', this, value);
  }
}
classImplements(PythonIdentifier, IPythonIdentifier);
