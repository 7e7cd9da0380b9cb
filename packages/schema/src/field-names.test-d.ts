import { defineInterface, type Interface, type Provided } from 'adaptree/interface';
import { getFieldNames, getFieldNamesInOrder, getFields, getFieldsInOrder } from 'adaptree/schema';
import { Int, TextLine, type Field } from 'adaptree/schema';
import { expectTypeOf } from 'expect-type';

const IPage = defineInterface('app.IPage', { members: { title: new TextLine(), rank: new Int({ required: false }) } });
type Name = 'title' | 'rank';
declare const page: Provided<typeof IPage>;
declare const text: string;

// The names are keys of the object.
for (const name of getFieldNames(IPage)) expectTypeOf(name).toEqualTypeOf<Name>();
for (const name of getFieldNamesInOrder(IPage)) expectTypeOf(name).toEqualTypeOf<Name>();
for (const [name] of getFields(IPage)) expectTypeOf(page[name]).toEqualTypeOf<string | number | null | undefined>();
for (const [name] of getFieldsInOrder(IPage)) expectTypeOf(name).toEqualTypeOf<Name>();
getFieldNames(IPage).forEach((name) => page[name]);
getFieldsInOrder(IPage).map(([name, field]) => field.validate(page[name]));
export const names: Name[] = getFieldNames(IPage);

// Any string can be looked for, or added.
getFieldNames(IPage).includes(text);
getFieldNames(IPage).indexOf(text);
getFieldNamesInOrder(IPage).push(text);
getFieldNames(IPage).concat(text);
getFields(IPage).delete(text);
new Set(getFieldNames(IPage)).has(text);
new Map(getFields(IPage)).has(text);
new Map(getFieldsInOrder(IPage)).has(text);
expectTypeOf(getFields(IPage).get(text)).toEqualTypeOf<Field | undefined>();
export const plain: [string[], Map<string, Field>] = [getFieldNames(IPage), getFields(IPage)];

// Where the type says nothing, they are strings.
declare const IAny: Interface;
expectTypeOf(getFieldNames(IAny)).toEqualTypeOf<string[]>();
expectTypeOf(getFields(IAny)).toEqualTypeOf<Map<string, Field>>();
export const all: string[][] = [IPage, IAny].map(getFieldNames);
const IOther = defineInterface('app.IOther', { members: { other: new Int() } });
export const ofEach: string[][] = [IPage, IOther].map((each) => getFieldNames(each));
export const upper = <T>(schema: Interface<T>): string[] => getFieldNames(schema).map((name) => name.toUpperCase());
export const values = (schema: Interface, data: Record<string, number>) =>
  getFieldNames(schema).map((name) => data[name]);

// So can what is made of a list, and a test may name a field that the schema lacks.
[...getFieldNames(IPage)].includes(text);
[...getFieldNames(IPage), 'id'].includes(text);
getFieldNames(IPage)
  .filter((name) => name !== 'id')
  .includes(text);
getFieldNames(IPage).some((name) => name === 'id');
getFieldNames(IPage).slice(1).sort().indexOf(text);
getFieldsInOrder(IPage).find(([name]) => name === 'id');
new Map(getFieldsInOrder(IPage).filter(([name]) => name !== 'id')).has(text);
export const isFirst = getFieldNames(IPage)[0] === 'id';
export let shown = getFieldNamesInOrder(IPage);
shown = shown
  .filter((name) => name !== text)
  .slice(1)
  .sort()
  .reverse();
for (const name of shown) expectTypeOf(name).toEqualTypeOf<Name>();
// @ts-expect-error there is a rank too
export const titles: 'title'[] = getFieldNames(IPage);
export const pairs: [Name, Field][] = getFieldsInOrder(IPage);
export const cast = getFieldNames(IPage) as Name[];
