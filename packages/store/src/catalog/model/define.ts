import { badArgument, describe, isObject, realLocation } from '@adaptree/interface/internal';
import { ILocation } from '@adaptree/location';
import type { Condition, Index, IndexOptions, IndexType } from '../../types.js';
import { entryOf, type Entry } from '../values/entries.js';
import { justAfter, TOP } from '../values/keys.js';
import { notOfType, scalarOf } from '../values/scalars.js';
import { wordsOf } from '../values/words.js';
import { TestCondition } from './conditions.js';
import { IndexDefinition } from './definition.js';
import { IndexOrdering } from './orderings.js';
import { ALL_VALUES, equalsAny, startsWith, within } from './tests.js';

const definitions = new WeakMap<object, IndexDefinition>();

export function definitionOf(index: unknown, argument: string): IndexDefinition {
  const definition = definitions.get(index as object);
  if (definition) return definition;
  throw badArgument(argument, 'an index from defineIndex()', index);
}

function argumentOf(index: IndexDefinition, call: string): string {
  return `What ${call}() of the index ${describe(index.id)} is given`;
}

function entryFor(index: IndexDefinition, call: string, value: unknown): Entry {
  const scalar = scalarOf(index.type, value);
  if (scalar === undefined) throw notOfType(argumentOf(index, call), index.type, value);
  return entryOf(index, scalar);
}

function equalityOf(index: IndexDefinition): object {
  const targetOf = (call: string, node: unknown): object => {
    if (ILocation.providedBy(node)) return realLocation(node);
    throw badArgument(argumentOf(index, call), 'the node that a link leads to', node);
  };
  const isAny = (call: string, values: unknown[]): Condition => {
    if (index.type === 'link') {
      return new TestCondition({ kind: 'link', index, targets: values.map((node) => targetOf(call, node)) });
    }
    const entries = values.map((value) => entryFor(index, call, value));
    return new TestCondition(equalsAny(index, entries));
  };
  return {
    is: (value: unknown) => isAny('is', [value]),
    isOneOf(values: unknown) {
      const isList = isObject(values) && Symbol.iterator in values && !ILocation.providedBy(values);
      if (!isList) throw badArgument(argumentOf(index, 'isOneOf'), 'a list', values);
      return isAny('isOneOf', [...(values as Iterable<unknown>)]);
    },
  };
}

function rangesOf(index: IndexDefinition): object {
  const keyOf = (call: string, value: unknown): string => entryFor(index, call, value).value;
  const between = (low: string, high: string): Condition => new TestCondition(within(index, { low, high }));
  return {
    above: (value: unknown) => between(justAfter(keyOf('above', value)), TOP),
    atLeast: (value: unknown) => between(keyOf('atLeast', value), TOP),
    below: (value: unknown) => between('', keyOf('below', value)),
    atMost: (value: unknown) => between('', justAfter(keyOf('atMost', value))),
  };
}

function startOf(index: IndexDefinition): object {
  return { startsWith: (start: unknown) => new TestCondition(startsWith(index, entryFor(index, 'startsWith', start))) };
}

function searchOf(index: IndexDefinition): object {
  return {
    matches(text: unknown) {
      if (typeof text !== 'string') throw badArgument(argumentOf(index, 'matches'), 'a string', text);
      const words = wordsOf(text);
      const last = words.pop();
      if (last === undefined) return new TestCondition({ kind: 'any', parts: [] });
      // Long words tend to be rare, and are asked for first.
      const whole = [...new Set(words)].sort((a, b) => b.length - a.length);
      const parts = whole.map((word) => equalsAny(index, [entryOf(index, word)]));
      parts.splice(Math.min(2, parts.length), 0, startsWith(index, entryOf(index, last)));
      return new TestCondition({ kind: 'all', parts }, 1);
    },
    relevance: new IndexOrdering(index, 'relevance'),
  };
}

function orderingsOf(index: IndexDefinition): object {
  return { ascending: new IndexOrdering(index, 'ascending'), descending: new IndexOrdering(index, 'descending') };
}

const CONDITIONS: Record<IndexType, ((index: IndexDefinition) => object)[]> = {
  string: [equalityOf, rangesOf, startOf],
  number: [equalityOf, rangesOf],
  date: [equalityOf, rangesOf],
  boolean: [equalityOf],
  link: [equalityOf],
  text: [searchOf],
};

/**
 * Describes an index, for the store's option `indexes`. The result makes the conditions and orders of queries.
 *
 * @example
 * ```ts
 * import { defineIndex, openStore } from 'adaptree/store';
 * import { Node, registerNodeType } from 'adaptree/tree';
 *
 * class Book extends Node {
 *   year = 2000;
 * }
 * registerNodeType('shelf.Book', Book);
 * const year = defineIndex('shelf.year', { of: Book, type: 'number', value: (book) => book.year });
 *
 * const store = await openStore(':memory:', { root: () => new Node().set('atlas', new Book()), indexes: [year] });
 * const { items } = await store.read((tx) => tx.find({ within: '/', as: Book, where: year.atLeast(1990) }));
 * items.map((book) => book.name); // => ['atlas']
 * await store.close();
 * ```
 */
export function defineIndex<T, Type extends IndexType, Many extends boolean = false>(
  id: string,
  options: IndexOptions<T, Type, Many>,
): Index<Type, Many> {
  const definition = new IndexDefinition(id, options as unknown as IndexOptions<object, IndexType, boolean>);
  const index = { id, type: definition.type, exists: () => new TestCondition(within(definition, ALL_VALUES)) };
  for (const membersOf of CONDITIONS[definition.type]) Object.assign(index, membersOf(definition));
  if (definition.isSortable) Object.assign(index, orderingsOf(definition));
  definitions.set(Object.freeze(index), definition);
  return index as unknown as Index<Type, Many>;
}
