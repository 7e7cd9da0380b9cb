// From the values of a node to its rows in an index.
import type { IndexType } from '../../types.js';
import { numberKey, numberOfKey, splitKey, stringOfKey, TOP } from './keys.js';
import { fold, wordsOf } from './words.js';

/** A value that has been checked. A date is its time, and a link the id of its target. */
export type Scalar = string | number | boolean;

/** What decides how an index files its values. */
export interface Filing {
  readonly type: IndexType;
  readonly fold: boolean;
  readonly isSortable: boolean;
}

/** One value or word of one node. */
export interface Entry {
  readonly value: string;
  /** What a string has after its first 500 code points. */
  readonly rest: string;
  /** Of a word. */
  readonly weight: number;
}

/** An index that sorts has this for a node of its type that has no value, so that a listing finds its end there. */
export const NO_VALUE: Entry = { value: TOP, rest: '', weight: 0 };

/** Once in the first string outweighs any number of times in the others. */
const WEIGHT_OF_FIRST = 100;

function entryOfString(text: string, weight: number): Entry {
  const [value, rest] = splitKey(text);
  return { value, rest, weight };
}

export function entryOf(filing: Filing, scalar: Scalar): Entry {
  if (typeof scalar === 'string') return entryOfString(filing.fold ? fold(scalar) : scalar, 0);
  return { value: numberKey(Number(scalar)), rest: '', weight: 0 };
}

/** What tells an entry from the others of its node. */
export function wholeKeyOf({ value, rest }: Entry): string {
  return value + rest;
}

function entriesOfTexts(texts: readonly string[]): Entry[] {
  const counts = new Map<string, number>();
  let inFirst = 0;
  for (const [at, text] of texts.entries()) {
    for (const word of wordsOf(text)) counts.set(word, (counts.get(word) ?? 0) + 1);
    if (at === 0) inFirst = counts.size;
  }
  return Array.from(counts, ([word, count], at) =>
    entryOfString(word, Math.min(count, WEIGHT_OF_FIRST - 1) + (at < inFirst ? WEIGHT_OF_FIRST : 0)),
  );
}

/** `undefined` stands for a node that is not of the index's type. */
export function entriesOf(filing: Filing, scalars: readonly Scalar[] | undefined): Entry[] {
  if (!scalars) return [];
  if (filing.type === 'text') return entriesOfTexts(scalars as string[]);
  if (scalars.length === 0) return filing.isSortable ? [NO_VALUE] : [];
  const entries = scalars.map((scalar) => entryOf(filing, scalar));
  return entries.length === 1 ? entries : [...new Map(entries.map((entry) => [wholeKeyOf(entry), entry])).values()];
}

export function hasValue({ value }: Pick<Entry, 'value'>): boolean {
  return value !== TOP;
}

export function valueOfKey(type: IndexType, key: string): Scalar | Date {
  if (type === 'number') return numberOfKey(key);
  if (type === 'date') return new Date(numberOfKey(key));
  return type === 'boolean' ? numberOfKey(key) === 1 : stringOfKey(key);
}
