import type { Provided } from '@adaptree/interface';
import type { Field } from './field.js';

/** What a field of a schema can be called: a key of its objects, or any string if none is known. */
export type FieldName<I> = I extends unknown
  ? [keyof Provided<I> & string] extends [never]
    ? string
    : keyof Provided<I> & string
  : never;

/** The members that visit each item of a list. The others, and a spread, go by the list's own type. */
type Visits<Item> = Pick<Item[], typeof Symbol.iterator | 'forEach' | 'map' | 'flatMap'>;

/** The methods that make a list of another. Their result can take its place. */
interface Derivations<Item, List> {
  filter(predicate: (item: Item, index: number, list: Item[]) => unknown, thisArg?: unknown): List;
  slice(start?: number, end?: number): List;
  reverse(): List;
}

/** A list of `Item`, in which a loop finds the narrower `Visited`. */
type VisitedAs<Visited, Item> = Visits<Visited> & Derivations<Item, VisitedAs<Visited, Item>> & Item[];

/** Any string, so that a name from outside can be looked for, unless the caller asks for keys. */
type Listed<I, Wanted> = string extends Wanted ? string : FieldName<I>;

/** The names of a schema's fields: strings, which a loop, `map` and `forEach` give as keys of its objects. */
export type FieldNames<I, Wanted = string> =
  string extends FieldName<I> ? string[] : VisitedAs<FieldName<I>, Listed<I, Wanted> | (Wanted & FieldName<I>)>;

/** The same, as `[name, field]` pairs. */
export type FieldEntries<I, Wanted = string> =
  string extends FieldName<I>
    ? [name: string, field: Field][]
    : VisitedAs<[name: FieldName<I>, field: Field], [name: Listed<I, Wanted> | (Wanted & FieldName<I>), field: Field]>;
