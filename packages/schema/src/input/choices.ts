import type { Provided } from '@adaptree/interface';
import { getOrCreate } from '@adaptree/interface/internal';
import type { Field } from '../base/field.js';
import { splitDecimal } from '../basic/number-literals.js';
import { Choice } from '../fields/choice.js';
import { MAX_LITERAL } from '../limits.js';
import { IChoice } from '../markers.js';
import { jsonFormOf } from '../values/json-forms.js';
import { isDecimal } from '../values/number-kinds.js';
import { isSet } from '../values/shapes.js';
import { IIterableSource, IVocabulary, type Term } from '../vocabularies/interfaces.js';
import { ITreeVocabulary, type TermTree } from '../vocabularies/tree.js';
import { convert } from './convert.js';

type ChoiceField = Provided<typeof IChoice>;

function listTerms(source: unknown): Term[] | undefined {
  if (ITreeVocabulary.providedBy(source)) {
    const entries: [Term, TermTree][] = [...source.entries()];
    // The list grows while it is read.
    for (const [, subtree] of entries) for (const entry of subtree) entries.push(entry);
    return entries.map(([term]) => term);
  }
  if (IVocabulary.providedBy(source)) return [...source];
  return isSet(source) || IIterableSource.providedBy(source) ? Array.from(source, (value) => ({ value })) : undefined;
}

/** The values of a `Choice`, unless they depend on a context that it lacks, or cannot be listed. */
export function listChoices(field: Field): unknown[] | undefined {
  return listTerms((field as ChoiceField).vocabulary)?.map((term) => term.value);
}

/** The choice that has just this text of a form as its token or its value. */
export function offeredAs(field: Field | undefined, sent: string): Term | undefined {
  if (!IChoice.providedBy(field)) return undefined;
  // A browser sends each line break as CRLF.
  for (const text of [sent, sent.replaceAll('\r\n', '\n')]) {
    const term = field['termFor'](text) ?? (field['offers'](text) ? { value: text } : undefined);
    if (term) return term;
  }
  return undefined;
}

/** The choice that a blank input stands for, if the field is a `Choice` that offers one. */
export function blankChoiceOf(field: Field | undefined, text: string): Term | undefined {
  return offeredAs(field, text) ?? offeredAs(field, '');
}

/** Whether an input of white space fills a field in. Choices that need a context are not known yet. */
export function mayBeChosen(field: Field | undefined, input: unknown): boolean {
  if (typeof input !== 'string' || input === '' || !IChoice.providedBy(field)) return false;
  return field['needsContext']() || !!offeredAs(field, input);
}

/** Takes away what a reader cannot see: how letters are composed, and which spaces stand between them. */
function plainly(text: string): string {
  // Composing takes quadratic time in a run of combining marks.
  const composed = /\p{M}{31}/u.test(text) ? text : text.normalize();
  return composed.trim().replace(/\s+/g, ' ');
}

function caselessly(text: string): string {
  return plainly(text).toUpperCase().toLowerCase();
}

/** `0.10` and `1e-1` give the same. */
function numerically(text: string): string | undefined {
  const parts = splitDecimal(text.trim());
  return parts && `${parts.sign}${parts.digits}e${parts.exponent}`;
}

/** The ways to find a choice by a text, from the strictest on. Each gives the key of a text, and the texts of a term. */
const MATCHERS = {
  json: { keyOf: (text: string) => text, textsOf: ({ value }: Term) => [jsonFormOf(value)] },
  plain: { keyOf: plainly, textsOf },
  caseless: { keyOf: caselessly, textsOf },
  numeric: { keyOf: numerically, textsOf: ({ value }: Term) => [isDecimal(value) ? String(value) : undefined] },
};

type Matcher = keyof typeof MATCHERS;

function textsOf(term: Term): (string | undefined)[] {
  const { value, token } = term as Term & { token?: string };
  const isSpelled = typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean';
  // A term with a token of its own is not known by its number, which may be another's token.
  return [token, typeof value === 'string' || (isSpelled && token === undefined) ? String(value) : jsonFormOf(value)];
}

function indexOf(terms: readonly Term[], matcher: Matcher): Map<string, Set<unknown>> {
  const { keyOf, textsOf } = MATCHERS[matcher];
  const index = new Map<string, Set<unknown>>();
  for (const term of terms) {
    for (const text of textsOf(term)) {
      const key = text === undefined ? undefined : keyOf(text);
      if (key !== undefined) getOrCreate(index, key, () => new Set()).add(term.value);
    }
  }
  return index;
}

interface Listing {
  readonly terms: readonly Term[] | undefined;
  readonly indexes: Partial<Record<Matcher, Map<string, Set<unknown>>>>;
}

/** Finds the choice that a text means. A source may change, so one reader serves for one input only. */
export class ChoiceReader {
  private listings: WeakMap<object, Listing> | undefined;

  /** The choice that a person's text means, or else the text, for validation to refuse. */
  readTyped(field: ChoiceField, text: string, fromForm: boolean): unknown {
    // A form sends tokens, so there a token goes before a value that happens to be the same text.
    const term = fromForm ? field['termFor'](text) : undefined;
    if (term) return term.value;
    const exact = exactly(field, text);
    if (field['offers'](exact)) return exact;
    const trimmed = text === text.trim() ? exact : exactly(field, text.trim());
    if (field['offers'](trimmed) || text.length > MAX_LITERAL) return trimmed;
    for (const matcher of ['json', 'plain', 'caseless', 'numeric'] as const) {
      const found = this.find(field, text, matcher);
      if (found) return found.size === 1 ? [...found][0] : trimmed;
    }
    // A source that cannot be listed can still be asked.
    return field['offers'](plainly(text)) ? plainly(text) : trimmed;
  }

  /** The decimal choice that a number of JSON means, or else the number. */
  readNumber(field: ChoiceField, number: number): unknown {
    const found = field['offers'](number) ? undefined : this.find(field, String(number), 'numeric');
    return found?.size === 1 ? [...found][0] : number;
  }

  /** The choice that has just this text as its form in JSON, or else the text. */
  readJSON(field: ChoiceField, text: string): unknown {
    const found = field['offers'](text) ? undefined : this.find(field, text, 'json');
    return found ? [...found][0] : text;
  }

  private find({ vocabulary }: ChoiceField, text: string, matcher: Matcher): Set<unknown> | undefined {
    if (!vocabulary) return undefined;
    this.listings ??= new WeakMap();
    const { terms, indexes } = getOrCreate(this.listings, vocabulary, () => ({
      terms: listTerms(vocabulary),
      indexes: {},
    }));
    if (!terms) return undefined;
    const index = (indexes[matcher] ??= indexOf(terms, matcher));
    const key = index.size > 0 ? MATCHERS[matcher].keyOf(text) : undefined;
    return key === undefined ? undefined : index.get(key);
  }
}

/** What `fromUnicode` gives. */
function exactly(field: ChoiceField, text: string): unknown {
  if (field.fromUnicode !== Choice.prototype.fromUnicode) return convert(field, text);
  const term = field['offers'](text) ? undefined : field['termFor'](text);
  return term ? term.value : text;
}
