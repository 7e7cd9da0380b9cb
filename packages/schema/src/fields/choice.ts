import { classImplements, InvalidArgumentError, type Interface } from '@adaptree/interface';
import { abridge, checkString } from '@adaptree/interface/internal';
import { ConstraintNotSatisfied, Field, type FieldOptions } from '../base/field.js';
import type { Flag } from '../base/types.js';
import { ownFields } from '../base/options.js';
import { refusePromise } from '../base/promises.js';
import { decode } from '../basic/decode.js';
import { IField, IFromBytes, IFromUnicode } from '../basic/markers.js';
import { TextLine } from '../basic/text.js';
import { define } from '../define.js';
import type { ContextSourceBinder, Source, Term, TokenizedVocabulary } from '../vocabularies/interfaces.js';
import { findVocabulary } from '../vocabularies/registry.js';
import { SimpleVocabulary } from '../vocabularies/simple.js';
import { toSource, toSourceAgain, vocabularyOf } from '../vocabularies/sources.js';
import { TermIndex, TermLookupError } from '../vocabularies/term-index.js';

/** A `Choice` field. */
export const IChoice: Interface<Choice<unknown, boolean, boolean>> = /* @__PURE__ */ define(
  'IChoice',
  [IField],
  () => ({
    vocabulary: new Field({ title: 'Vocabulary', required: false }),
    vocabularyName: new TextLine({ title: 'Name of the vocabulary', required: false }),
  }),
);

/** What `Choice` takes: one of `values`, `vocabulary` and `source`. */
export interface ChoiceOptions<
  T = unknown,
  Required extends Flag = Flag,
  Fixed extends Flag = Flag,
  Default = unknown,
> extends FieldOptions<T, Required, Fixed, Default> {
  /** The values to choose from. */
  values?: readonly T[] | Iterable<T>;
  /** A vocabulary, or the name under which one is registered. */
  vocabulary?: Source<T> | ContextSourceBinder<T> | string;
  /** Anything with `has(value)`, or a function that makes one from the object that the field is bound to. */
  source?: Source<T> | ContextSourceBinder<T>;
}

const MOST_SHOWN = 10;

/**
 * One of a set of values.
 *
 * @example
 * ```ts
 * import { Choice } from 'adaptree/schema';
 *
 * const role = new Choice({ values: ['admin', 'editor'], default: 'editor' });
 * role.validate('boss'); // throws ConstraintNotSatisfied
 * ```
 */
export class Choice<
  const T = unknown,
  Required extends Flag = Flag,
  Fixed extends Flag = Flag,
  Default = unknown,
> extends Field<T, Required, Fixed, Default> {
  /** The choices. Where they come from a name or a function, only a bound field has them. */
  declare vocabulary: Source<T> | undefined;
  /** The name under which the vocabulary is registered, if it was given by one. */
  declare vocabularyName: string | undefined;
  /** The `vocabulary`, or the function that makes it until the field is bound. */
  declare source: Source<T> | ContextSourceBinder<T> | undefined;
  declare private binder: ContextSourceBinder<T> | undefined;

  constructor(
    textOrOptions: string | ChoiceOptions<T, Required, Fixed, Default>,
    options?: ChoiceOptions<T, Required, Fixed, Default>,
  );
  constructor(options: ChoiceOptions<T, Required, Fixed, Default>);
  constructor(
    first?: string | ChoiceOptions<T, Required, Fixed, Default>,
    second?: ChoiceOptions<T, Required, Fixed, Default>,
  ) {
    super(first!, second);
  }

  /** A copy whose `context` is that object, and whose `vocabulary` is the one for it. */
  override bind(context: unknown): this {
    const bound = super.bind(context);
    if (this.needsContext()) bound.source = bound.vocabulary = bound.lookUp();
    return bound;
  }

  /** The choice that is this text, or else has it as its token. */
  fromUnicode(text: string): T {
    const value = this.offers(checkString(text, 'The text')) ? text : (this.termFor(text) ?? { value: text }).value;
    this.validate(value);
    return value as T;
  }

  /** Decodes UTF-8, and goes on as `fromUnicode`. */
  fromBytes(bytes: Uint8Array): T {
    return this.fromUnicode(decode(this, bytes));
  }

  protected override prepare(): void {
    const { values, vocabulary, source } = this as unknown as ChoiceOptions<T>;
    if ([values, vocabulary, source].filter((each) => each != null).length !== 1) {
      throw new InvalidArgumentError('A Choice takes exactly one of values, vocabulary and source.');
    }
    const given = vocabulary ?? source;
    this.vocabulary = undefined;
    if (typeof vocabulary === 'string') this.vocabularyName = vocabulary;
    else if (typeof given === 'function') this.source = this.binder = given;
    else this.source = this.vocabulary = given ? toSource(given, 'The source of a Choice') : vocabularyOf(values!);
  }

  protected override needsContext(): boolean {
    return !!this.binder || this.vocabularyName !== undefined;
  }

  /** A choice stays the one that it is. */
  protected override unshared(value: unknown): unknown {
    return value;
  }

  protected override _validate(value: T): void {
    super._validate(value);
    const source = this.vocabulary ?? this.lookUp();
    if (refusePromise(source.has(value), 'The source', this)) return;
    // Choices that depend on the context may be other people's data, so they are not spelled out.
    const isShort = !this.needsContext() && source instanceof SimpleVocabulary && source.size <= MOST_SHOWN;
    const shown = isShort && Array.from(source, (term) => (typeof term.value === 'string' ? term.value : term.token));
    throw new ConstraintNotSatisfied(
      `The value must be one of the choices${shown ? `: ${abridge(shown.join(', '))}` : ''}.`,
      this,
      value,
    );
  }

  protected offers(value: unknown): boolean {
    return refusePromise((this.vocabulary ?? this.lookUp()).has(value as T), 'The source', this);
  }

  protected termFor(token: string): Term<T> | undefined {
    const source = this.vocabulary ?? this.lookUp();
    const tokenized = source as Partial<TokenizedVocabulary<T>>;
    // Our own vocabularies can say no without the cost of an error.
    if (source instanceof TermIndex && tokenized.getTermByToken === TermIndex.prototype.getTermByToken) {
      return source['byToken'].get(token);
    }
    try {
      return refusePromise(tokenized.getTermByToken?.(token), 'The source', this);
    } catch (error) {
      if (error instanceof TermLookupError) return undefined;
      throw error;
    }
  }

  private lookUp(): Source<T> {
    const { binder, context, vocabularyName: name, __name__ } = this;
    if (!binder) return findVocabulary(context, name!);
    if ('context' in this) return toSourceAgain(binder(context), `What the source of the Choice "${__name__}" gives`);
    throw new InvalidArgumentError(
      `The Choice "${__name__}" makes its source from an object: call bind(object) first.`,
    );
  }
}
classImplements(Choice, IChoice, IFromUnicode, IFromBytes);

ownFields([Choice], ['values', 'vocabulary', 'source']);
