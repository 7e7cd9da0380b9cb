import { attribute, method, type Interface } from '@adaptree/interface';
import { TextLine } from '../basic/text.js';
import { define } from '../define.js';

/** One choice of a vocabulary. */
export interface Term<T = unknown> {
  /** What is stored when it is chosen. */
  readonly value: T;
}

/** A term that can travel through a form. */
export interface TokenizedTerm<T = unknown> extends Term<T> {
  /** Stands for the value, in printable ASCII. */
  readonly token: string;
  /** What to show to people. */
  readonly title?: string | undefined;
}

/** A set of values that can be asked whether it has one. A `Set` is a source. */
export interface Source<T = unknown> {
  /** Whether the value is among the choices. */
  has(value: T): boolean;
}

/** Makes the source for an object. The parameter may be annotated with that object's type. */
export type ContextSourceBinder<T = unknown> = { bind(context: unknown): Source<T> | readonly T[] }['bind'];

/** A source that has a term for each value. */
export interface BaseVocabulary<T = unknown> extends Source<T> {
  /** The term for a value. It throws `TermLookupError` if there is none. */
  getTerm(value: T): Term<T>;
}

/** A vocabulary that lists its terms, and finds them by token. */
export interface TokenizedVocabulary<T = unknown> extends BaseVocabulary<T>, Iterable<TokenizedTerm<T>> {
  /** How many terms it lists. */
  readonly size: number;
  /** The term for a value. It throws `TermLookupError` if there is none. */
  getTerm(value: T): TokenizedTerm<T>;
  /** The term with a token. It throws `TermLookupError` if there is none. */
  getTermByToken(token: string): TokenizedTerm<T>;
}

/** Gives vocabularies by name. */
export interface VocabularyLookup {
  /** The vocabulary of that name for an object. It throws `VocabularyRegistryError` if there is none. */
  get(context: unknown, name: string): Source;
}

/** One choice of a vocabulary. */
export const ITerm: Interface<Term> = /* @__PURE__ */ define('ITerm', [], () => ({ value: attribute() }));
/** A term with a token. */
export const ITokenizedTerm: Interface<TokenizedTerm> = /* @__PURE__ */ define('ITokenizedTerm', [ITerm], () => ({
  token: attribute(),
}));
/** A term with a token and a title. */
export const ITitledTokenizedTerm: Interface<TokenizedTerm & { readonly title: string }> = /* @__PURE__ */ define(
  'ITitledTokenizedTerm',
  [ITokenizedTerm],
  () => ({ title: new TextLine({ title: 'Title' }) }),
);
/** A set of values that can be asked whether it has one. */
export const ISource: Interface<Source> = /* @__PURE__ */ define('ISource', [], () => ({ has: method() }));
/** A source that can list its values. */
export const IIterableSource: Interface<Source & Iterable<unknown> & { readonly size: number }> =
  /* @__PURE__ */ define('IIterableSource', [ISource], () => ({ size: attribute(), [Symbol.iterator]: method() }));
/** A source that is too large to list, and offers objects to search it with. */
export const ISourceQueriables: Interface<{ getQueriables(): Iterable<readonly [id: string, queriable: unknown]> }> =
  /* @__PURE__ */ define('ISourceQueriables', [], () => ({ getQueriables: method() }));
/** Makes a source for an object. A `Choice` takes any function as one, whether or not it declares this. */
export const IContextSourceBinder: Interface<ContextSourceBinder> = /* @__PURE__ */ define('IContextSourceBinder');
/** A source that has a term for each value. */
export const IBaseVocabulary: Interface<BaseVocabulary> = /* @__PURE__ */ define('IBaseVocabulary', [ISource], () => ({
  getTerm: method(),
}));
/** A vocabulary that can list its terms. */
export const IIterableVocabulary: Interface<Iterable<Term> & { readonly size: number }> = /* @__PURE__ */ define(
  'IIterableVocabulary',
  [],
  () => ({ size: attribute(), [Symbol.iterator]: method() }),
);
/** A vocabulary that can find and list its terms. */
export const IVocabulary: Interface<BaseVocabulary & Iterable<Term> & { readonly size: number }> =
  /* @__PURE__ */ define('IVocabulary', [IIterableVocabulary, IBaseVocabulary]);
/** A vocabulary whose terms have tokens, as a form needs. */
export const IVocabularyTokenized: Interface<TokenizedVocabulary> = /* @__PURE__ */ define(
  'IVocabularyTokenized',
  [IVocabulary],
  () => ({ getTermByToken: method() }),
);
/** Gives vocabularies by name. */
export const IVocabularyRegistry: Interface<VocabularyLookup> = /* @__PURE__ */ define(
  'IVocabularyRegistry',
  [],
  () => ({ get: method() }),
);
/** A named utility that makes the vocabulary of that name for an object. */
export const IVocabularyFactory: Interface<ContextSourceBinder> = /* @__PURE__ */ define('IVocabularyFactory');
