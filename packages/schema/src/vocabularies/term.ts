import { classImplements, directlyProvides } from '@adaptree/interface';
import { checkString } from '@adaptree/interface/internal';
import { isBytes, isDate } from '../values/shapes.js';
import { sameValue } from '../values/value-ids.js';
import { ITitledTokenizedTerm, ITokenizedTerm } from './interfaces.js';

function textOf(value: unknown): string {
  if (isBytes(value)) return Array.from(value, (byte) => String.fromCharCode(byte)).join('');
  // A date's own text depends on the machine's time zone.
  if (isDate(value)) return String(value.toJSON());
  return typeof value === 'object' && value && !('toString' in value) ? '[object Object]' : String(value);
}

function escape(character: string): string {
  const hex = character.codePointAt(0)!.toString(16);
  if (hex.length <= 2) return `\\x${hex.padStart(2, '0')}`;
  return hex.length <= 4 ? `\\u${hex.padStart(4, '0')}` : `\\U${hex.padStart(8, '0')}`;
}

/** A value with a token and, if given, a title. */
export class SimpleTerm<const T = unknown> {
  /** Stands for the value, in printable ASCII: `é` is escaped as `\xe9`. */
  readonly token: string;
  /** What to show to people. */
  readonly title: string | undefined;

  /** Without a token, the value's text serves as one. */
  constructor(
    /** What is stored when the term is chosen. */
    readonly value: T,
    token?: unknown,
    title?: string | null,
  ) {
    this.token = textOf(token ?? value).replace(/[^ -~]/gu, escape);
    this.title = title == null ? undefined : checkString(title, 'The title of a term');
    if (title != null) directlyProvides(this, ITitledTokenizedTerm);
  }

  /** Whether the other is a term with an equal value, token and title. */
  equals(other: unknown): boolean {
    return (
      other instanceof SimpleTerm &&
      this.token === other.token &&
      this.title === other.title &&
      sameValue(this.value, other.value)
    );
  }
}
classImplements(SimpleTerm, ITokenizedTerm);

export function sameTerm(a: object, b: unknown): boolean {
  return a instanceof SimpleTerm ? a.equals(b) : sameValue(a, b);
}
