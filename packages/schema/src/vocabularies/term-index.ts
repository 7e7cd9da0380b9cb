import { InvalidArgumentError, providedBy } from '@adaptree/interface';
import { badArgument, describe } from '@adaptree/interface/internal';
import { ValueIds } from '../values/value-ids.js';
import type { TokenizedTerm } from './interfaces.js';

/** A vocabulary has no term for a value or a token. */
export class TermLookupError extends RangeError {
  override readonly name = 'TermLookupError';
  readonly code = 'ERR_TERM_LOOKUP';
}

/** What both vocabularies share: finding a term by its token, or by a value that equals its own. */
export abstract class TermIndex<T> {
  private readonly ids = new ValueIds();
  private readonly byValueId = new Map<number, TokenizedTerm<T>>();
  private readonly byToken = new Map<string, TokenizedTerm<T>>();

  /** Whether a term has this value, or one that equals it. */
  has(value: unknown): boolean;
  /** A `Choice` infers its type from this signature. */
  has(value: T): boolean;
  has(value: unknown): boolean {
    return this.find(value) !== undefined;
  }

  /** The term for a value. It throws `TermLookupError` if there is none. */
  getTerm(value: T): TokenizedTerm<T> {
    return this.find(value) ?? fail('value', value);
  }

  /** The term with a token. It throws `TermLookupError` if there is none. */
  getTermByToken(token: string): TokenizedTerm<T> {
    return this.byToken.get(token) ?? fail('token', token);
  }

  protected find(value: unknown): TokenizedTerm<T> | undefined {
    return this.byValueId.get(this.ids.peek(value));
  }

  protected add(term: TokenizedTerm<T>, mayRepeat: boolean): void {
    if (typeof term?.token !== 'string')
      throw badArgument('Each term', 'a SimpleTerm, or have a value and a token', term);
    const id = this.ids.of(term.value);
    if (!mayRepeat && (this.byValueId.has(id) || this.byToken.has(term.token))) {
      const [what, repeated] = this.byValueId.has(id) ? ['values', term.value] : ['tokens', term.token];
      throw new InvalidArgumentError(`Term ${what} must be unique, but ${describe(repeated)} occurs twice.`);
    }
    this.byValueId.set(id, term);
    this.byToken.set(term.token, term);
  }

  protected countValues(): number {
    return this.byValueId.size;
  }
}

function fail(what: string, key: unknown): never {
  throw new TermLookupError(`The vocabulary has no term with the ${what} ${describe(key)}.`);
}

export function sameLists<T>(a: Iterable<T>, b: Iterable<T>, isSame: (a: T, b: T) => boolean): boolean {
  const [first, second] = [[...a], [...b]];
  return first.length === second.length && first.every((each, index) => isSame(each, second[index]!));
}

export function sameInterfaces(a: object, b: object): boolean {
  return sameLists(providedBy(a), providedBy(b), Object.is);
}
