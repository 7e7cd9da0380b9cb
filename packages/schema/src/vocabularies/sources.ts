import { badArgument } from '@adaptree/interface/internal';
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
