import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import { defineInterface, type Interface, type Provided } from 'adaptree/interface';
import * as schema from 'adaptree/schema';
import { expectTypeOf } from 'expect-type';

const { Bool, Choice, create, Dict, Int, List, ObjectField, parse, safeParse, standardSchema, TextLine } = schema;

const IAddress = defineInterface('app.IAddress', {
  members: { city: new TextLine(), zip: new Int({ default: 0 }) },
});
const IPerson = defineInterface('app.IPerson', {
  members: {
    name: new TextLine(),
    role: new Choice({ values: ['admin', 'editor'], default: 'editor' }),
    slug: new TextLine({ defaultFactory: (person: { name: string }) => person.name }),
    tags: new List({ valueType: new Choice({ values: ['a', 'b'] }), default: ['a'] }),
    home: new ObjectField({ schema: IAddress }),
    offices: new List({ valueType: new ObjectField({ schema: () => IAddress }), required: false }),
    byName: new Dict({ keyType: new TextLine(), valueType: new ObjectField({ schema: IAddress }), required: false }),
  },
});
type Person = Provided<typeof IPerson>;
const home = { city: 'Oslo' };

// `create` needs no field that has a default, at any nesting, and all the others.
expectTypeOf(create(IPerson, { name: 'A', home })).toEqualTypeOf<Person>();
create(IPerson, { name: 'A', home, offices: [home], byName: { main: home } });
create(IPerson, { name: 'A', home, byName: new Map([['main', home]]) });
// @ts-expect-error name is missing
create(IPerson, { home });
// @ts-expect-error city is missing
create(IPerson, { name: 'A', home: { zip: 1 } });
// @ts-expect-error the role is not among the choices
create(IPerson, { name: 'A', home, role: 'boss' });
// @ts-expect-error a misspelt field
create(IPerson, { name: 'A', home, rol: 'admin' });
const INone = defineInterface('app.INone', { members: { n: new Int({ default: null }) } });
// @ts-expect-error null is no default
create(INone, {});

// Defaults are inherited, unless the field is defined again.
create(defineInterface('app.IOffice', { extends: [IAddress], members: { floor: new Int() } }), { city: '', floor: 1 });
create(defineInterface('app.IMarked', { extends: [IAddress] }), home);
const IStrict = defineInterface('app.IStrict', { extends: [IAddress], members: { zip: new Int() } });
// @ts-expect-error zip has no default here
create(IStrict, home);

// Knowing of defaults keeps nothing from being assigned.
export const createAny = <T>(iface: Interface<T>, data: T): T => create(iface, data);
declare const person: Person;
create<Person>(IPerson, person);
export const plain: Interface<Person> = IPerson;
export const knowing: typeof IPerson = plain;
export const lines = [new TextLine({ default: 'a' })];
lines.push(new TextLine());

// A partial result may lack any field, but the objects in it are whole.
declare const either: boolean;
expectTypeOf(parse(IPerson, {}, { partial: true })).toEqualTypeOf<Partial<Person>>();
expectTypeOf(parse(IPerson, {}, { partial: either })).toEqualTypeOf<Partial<Person>>();
expectTypeOf(parse(IPerson, {}, { partial: false })).toEqualTypeOf<Person>();
expectTypeOf(parse(IPerson, {}, { maxIssues: 1 })).toEqualTypeOf<Person>();
expectTypeOf(parse(IPerson, {}, undefined)).toEqualTypeOf<Person>();
expectTypeOf(safeParse(IPerson, {}, { partial: true })).toEqualTypeOf<schema.ParseResult<Partial<Person>>>();
// @ts-expect-error a misspelt option
parse(IPerson, {}, { partial: true, maxissues: 1 });

const IEvent = defineInterface('app.IEvent', {
  members: {
    title: new TextLine(),
    kind: new Choice({ values: ['talk', 'workshop'], default: 'talk' }),
    seats: new Int(),
    open: new Bool({ required: false }),
    start: new schema.Datetime(),
    day: new schema.Date({ required: false }),
    price: new schema.Decimal(),
    share: new schema.Rational({ required: false }),
    tags: new schema.Set({ valueType: new TextLine() }),
    rooms: new Dict({ keyType: new Int(), valueType: new ObjectField({ schema: IAddress }), kind: 'map' }),
  },
});
type Event = Provided<typeof IEvent>;

// The input of `json` is what a client may send.
export const json = standardSchema(IEvent, { input: 'json' });
declare function send(input: StandardSchemaV1.InferInput<typeof json>): void;
const sent = { title: 'A', seats: 1, start: '2026-03-04T10:30:00Z', price: '0.10', tags: ['a'], rooms: { 1: home } };
expectTypeOf<StandardSchemaV1.InferOutput<typeof json>>().toEqualTypeOf<Event>();
send(sent);
send({ ...sent, start: new Date(), price: 1, day: '2026-03-04', share: '1/3', open: null, kind: 'talk' });
// @ts-expect-error a Map arrives empty
send({ ...sent, rooms: new Map([[1, home]]) });
// @ts-expect-error so does a Set
send({ ...sent, tags: new Set(['a']) });
// @ts-expect-error JSON has no bigint
send({ ...sent, share: 1n });
// @ts-expect-error title has no default
send({ ...sent, title: undefined });

// The input of `form` is what inputs give.
export const form = standardSchema(IEvent, { input: 'form' });
declare function submit(input: StandardSchemaV1.InferInput<typeof form>): void;
expectTypeOf<StandardSchemaV1.InferOutput<typeof form>>().toEqualTypeOf<Event>();
submit({ ...sent, seats: '', kind: '', start: '2026-03-04T10:30', day: new Date(), open: 'yes' });
submit({ ...sent, seats: NaN, open: false });
// @ts-expect-error not among the choices
submit({ ...sent, kind: 'party' });

interface Tree {
  made: Date;
  children: Tree[];
}
declare const ITree: Interface<Tree>;
export const trees = standardSchema(ITree, { input: 'json' });
export const tree: StandardSchemaV1.InferInput<typeof trees> = { made: '', children: [{ made: '', children: [] }] };

// @ts-expect-error also where no field has a default
export const notTree: StandardSchemaV1.InferInput<typeof trees> = { made: 1, children: [] };
export const strict = standardSchema(IStrict, { input: 'form' });
expectTypeOf<StandardSchemaV1.InferInput<typeof strict>>().toEqualTypeOf<{ city: string; zip: number | string }>();

// All three have a JSON Schema, and the plain one keeps its type.
export const converters: StandardJSONSchemaV1[] = [json, form, standardSchema(IEvent)];
expectTypeOf(standardSchema(IEvent, { maxIssues: 1 })).toEqualTypeOf<schema.StandardSchema<Event>>();

// It can be passed on as a function of one argument, and keeps the type.
const INamed = defineInterface<{ name: string }>('app.INamed');
expectTypeOf([INamed].map(standardSchema)).toEqualTypeOf<schema.StandardSchema<{ name: string }>[]>();
