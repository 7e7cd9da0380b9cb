import { classImplements, directlyProvides, type Interface } from '@adaptree/interface';
import { checkArray } from '@adaptree/interface/internal';
import { IVocabularyTokenized, type TokenizedTerm } from './interfaces.js';
import { sameInterfaces, sameLists, TermIndex } from './term-index.js';
import { sameTerm, SimpleTerm } from './term.js';

/** What a `SimpleVocabulary` takes after its terms. */
export interface VocabularyOptions {
  /** Lets values and tokens repeat. Every term is listed, and a lookup gives the last. */
  swallowDuplicates?: boolean;
}

/** A term to be made: its token, its value and perhaps a title. */
export type TermItem<T = unknown> = readonly [token: unknown, value: T, title?: string];

/**
 * A fixed list of terms.
 *
 * @example
 * ```ts
 * import { Choice, SimpleVocabulary } from 'adaptree/schema';
 *
 * const vocabulary = SimpleVocabulary.fromItems([['s', 36, 'Small']]);
 * vocabulary.getTerm(36).title; // => 'Small'
 * new Choice({ vocabulary }).fromUnicode('s'); // => 36
 * ```
 */
export class SimpleVocabulary<T = unknown> extends TermIndex<T> {
  private readonly terms: readonly TokenizedTerm<T>[];

  /** After the terms come any further interfaces that it provides, and options. */
  constructor(terms: Iterable<TokenizedTerm<T>>, ...more: (Interface | VocabularyOptions)[]) {
    super();
    const isOptions = (each: unknown): each is VocabularyOptions => typeof each === 'object' && each !== null;
    const mayRepeat = !!more.find(isOptions)?.swallowDuplicates;
    this.terms = [...terms];
    for (const term of this.terms) this.add(term, mayRepeat);
    directlyProvides(this, ...(more.filter((each) => !isOptions(each)) as Interface[]));
  }

  /** A vocabulary from `[token, value]` or `[token, value, title]` items. */
  static fromItems<const T>(
    items: Iterable<TermItem<T>>,
    ...more: (Interface | VocabularyOptions)[]
  ): SimpleVocabulary<T> {
    const terms = Array.from(items, (item) => this.createTerm(checkArray(item, 'Each item')[1] as T, item[0], item[2]));
    return new this(terms, ...more);
  }

  /** A vocabulary in which each value's text is its token. */
  static fromValues<const T>(values: Iterable<T>, ...more: (Interface | VocabularyOptions)[]): SimpleVocabulary<T> {
    return new this(
      Array.from(values, (value) => this.createTerm(value)),
      ...more,
    );
  }

  /** Makes the terms of `fromItems` and `fromValues`. A subclass may override it. */
  static createTerm<const T>(value: T, token?: unknown, title?: string): SimpleTerm<T> {
    return new SimpleTerm(value, token, title);
  }

  /** How many different values it has. */
  get size(): number {
    return this.countValues();
  }

  /** The terms, in order. */
  [Symbol.iterator](): IterableIterator<TokenizedTerm<T>> {
    return this.terms.values();
  }

  /** Whether the other has equal terms in the same order, and provides the same interfaces. */
  equals(other: unknown): boolean {
    return other instanceof SimpleVocabulary && sameLists<object>(this, other, sameTerm) && sameInterfaces(this, other);
  }
}
classImplements(SimpleVocabulary, IVocabularyTokenized);
