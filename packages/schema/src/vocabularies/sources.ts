import { badArgument, isObject, isSameList } from '@adaptree/interface/internal';
import { abandon, isThenable } from '../base/promises.js';
import { hasMethod } from '../values/shapes.js';
import type { Source } from './interfaces.js';
import { SimpleVocabulary } from './simple.js';
import { SimpleTerm } from './term.js';

/** Values that print alike, such as objects, get their position added to their tokens. */
export function vocabularyOf<T>(values: Iterable<T>): SimpleVocabulary<T> {
  if (typeof values === 'string' || !hasMethod(values, Symbol.iterator))
    throw badArgument('values', 'an array', values);
  const tokens = new Set<string>();
  const terms = Array.from(values, (value, index) => {
    let term = new SimpleTerm(value);
    while (tokens.has(term.token)) term = new SimpleTerm(value, `${term.token}-${index}`);
    tokens.add(term.token);
    return term;
  });
  return new SimpleVocabulary(terms);
}

export function toSource<T>(source: unknown, what: string): Source<T> {
  if (Array.isArray(source)) return vocabularyOf(new Set(source));
  if (hasMethod(source, 'has')) return source as Source<T>;
  const expected = 'a vocabulary, an array, or a source with has(value)';
  if (!isThenable(source)) throw badArgument(what, expected, source);
  abandon(source);
  throw badArgument(what, expected, source, ' Validation is synchronous: load the choices beforehand.');
}

interface Listed {
  readonly values: readonly unknown[];
  readonly source: Source;
}

const listedByArray = new WeakMap<object, Listed>();
let lastListed: Listed | undefined;

function isListOf(listed: Listed | undefined, array: readonly unknown[]): listed is Listed {
  return listed !== undefined && isSameList(listed.values, array);
}

/**
 * The source for what a function has given for one object. Each row of a list asks again, mostly for the same choices, and
 * to compare those costs far less than to make their terms. Objects may have changed inside, so they are not compared.
 */
export function toSourceAgain<T>(given: unknown, what: string): Source<T> {
  if (!Array.isArray(given)) return toSource(given, what);
  if (isListOf(lastListed, given)) return lastListed.source as Source<T>;
  const known = listedByArray.get(given);
  if (isListOf(known, given)) return known.source as Source<T>;
  const source = toSource<T>(given, what);
  if (!given.some(isObject)) {
    lastListed = { values: [...given], source: source as Source };
    listedByArray.set(given, lastListed);
  }
  return source;
}
