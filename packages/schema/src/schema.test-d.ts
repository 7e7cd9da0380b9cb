import type { Temporal as OtherTemporal } from '@js-temporal/polyfill';
import type { StandardSchemaV1 } from '@standard-schema/spec';
import { defineInterface, implementer, method, type Interface, type Provided } from 'adaptree/interface';
import * as schema from 'adaptree/schema';
import type { Complex } from 'complex.js';
import type { Decimal } from 'decimal.js';
import { expectTypeOf } from 'expect-type';
import type FractionClass from 'fraction.js';
import type { Temporal } from 'temporal-polyfill';

type Fraction = InstanceType<typeof FractionClass>;
declare function valueOf<F extends schema.Field>(field: F): schema.ValueOf<F>;
declare const either: boolean;

// Optional, read-only, choices and nesting.
const IAddress = defineInterface('app.IAddress', { members: { city: new schema.TextLine() } });
const IPerson = defineInterface('app.IPerson', {
  members: {
    id: new schema.Int({ readonly: true }),
    name: new schema.TextLine({ title: 'Name', maxLength: 80, required: true }),
    role: new schema.Choice({ values: ['admin', 'editor'], default: 'editor' }),
    home: new schema.Object({ schema: IAddress, required: false }),
    note: new schema.Text({ required: false, readonly: true }),
    maybe: new schema.Bool({ required: either }),
    tags: new schema.List({ valueType: new schema.TextLine(), default: [] }),
  },
});
type Person = Provided<typeof IPerson>;
expectTypeOf<Person>().toEqualTypeOf<{
  readonly id: number;
  name: string;
  role: 'admin' | 'editor';
  home?: { city: string } | null;
  readonly note?: string | null;
  maybe?: boolean | null;
  tags: string[];
}>();

// Inherited, and narrowed.
const IOffice = defineInterface('app.IOffice', { extends: [IAddress], members: { floor: new schema.Int() } });
export const IHeadOffice = defineInterface('app.IHeadOffice', {
  extends: [IOffice],
  members: { city: new schema.Choice({ values: ['Oslo'] }) },
});
expectTypeOf<Provided<typeof IOffice>>().toEqualTypeOf<{ city: string; floor: number }>();
expectTypeOf<Provided<typeof IHeadOffice>>().toEqualTypeOf<{ city: 'Oslo'; floor: number }>();

// Self-referring.
interface TreeNode {
  label: string;
  next?: TreeNode | null;
  children: TreeNode[];
}
const INode: Interface<TreeNode> = defineInterface('app.INode', {
  members: {
    label: new schema.TextLine(),
    next: new schema.Object({ schema: () => INode, required: false }),
    children: new schema.List({ valueType: new schema.Object({ schema: () => INode }) }),
  },
});
expectTypeOf(valueOf(new schema.Object({ schema: () => INode }))).toEqualTypeOf<TreeNode>();

// Each kind of field.
const texts = [
  schema.Text,
  schema.TextLine,
  schema.SourceText,
  schema.Password,
  schema.NativeString,
  schema.NativeStringLine,
  schema.ASCII,
  schema.ASCIILine,
  schema.URI,
  schema.Id,
  schema.DottedName,
  schema.PythonIdentifier,
] as const;
expectTypeOf(
  texts.map((Class) => valueOf(new (Class satisfies typeof schema.Text as typeof schema.Text)())),
).toEqualTypeOf<string[]>();
expectTypeOf(valueOf(new schema.DottedName({ minDots: 1, required: false }))).toEqualTypeOf<string | null>();
expectTypeOf(valueOf(new schema.Field())).toBeUnknown();
expectTypeOf(valueOf(new schema.Field<symbol>())).toBeSymbol();
expectTypeOf(valueOf(new schema.Bytes())).toEqualTypeOf<Uint8Array>();
expectTypeOf(valueOf(new schema.BytesLine())).toEqualTypeOf<Uint8Array>();
expectTypeOf(valueOf(new schema.Bool())).toBeBoolean();
expectTypeOf(valueOf(new schema.Int({ min: 0, default: 1 }))).toEqualTypeOf<number>();
expectTypeOf(valueOf(new schema.Float())).toEqualTypeOf<number>();
expectTypeOf(valueOf(new schema.Integral({ max: 5n }))).toEqualTypeOf<number | bigint>();
expectTypeOf(valueOf(new schema.Decimal({ min: 0 }))).toEqualTypeOf<Decimal>();
expectTypeOf(valueOf(new schema.Rational())).toEqualTypeOf<number | bigint | Fraction>();
expectTypeOf(valueOf(new schema.Real())).toEqualTypeOf<number | bigint | Fraction>();
expectTypeOf(valueOf(new schema.Complex())).toEqualTypeOf<number | bigint | Fraction | Complex>();
expectTypeOf(valueOf(new schema.Number())).toEqualTypeOf<number | bigint | Fraction | Complex | Decimal>();
expectTypeOf(valueOf(new schema.Datetime())).toEqualTypeOf<Date>();
expectTypeOf(valueOf(new schema.Datetime({ kind: 'instant' }))).toEqualTypeOf<Temporal.Instant>();
expectTypeOf(valueOf(new schema.Datetime({ kind: 'zoned' }))).toEqualTypeOf<Temporal.ZonedDateTime>();
expectTypeOf(valueOf(new schema.Datetime({ kind: 'plain' }))).toEqualTypeOf<Temporal.PlainDateTime>();
expectTypeOf(valueOf(new schema.Date())).toEqualTypeOf<Temporal.PlainDate>();
expectTypeOf(valueOf(new schema.Time())).toEqualTypeOf<Temporal.PlainTime>();
expectTypeOf(valueOf(new schema.Timedelta())).toEqualTypeOf<Temporal.Duration>();
expectTypeOf(valueOf(new schema.InterfaceField())).toEqualTypeOf<Interface>();
expectTypeOf(valueOf(new schema.Container())).toEqualTypeOf<object | string>();
expectTypeOf(valueOf(new schema.Iterable())).toEqualTypeOf<Iterable<unknown>>();
expectTypeOf(valueOf(new schema.Orderable<string>({ min: 'a' }))).toBeString();
expectTypeOf(valueOf(new schema.MinMaxLen<string>({ minLength: 1 }))).toBeString();

const valueType = new schema.Int();
const keyType = new schema.TextLine();
expectTypeOf(valueOf(new schema.List({ valueType: new schema.Int({ required: true }) }))).toEqualTypeOf<number[]>();
expectTypeOf(valueOf(new schema.List())).toEqualTypeOf<unknown[]>();
expectTypeOf(valueOf(new schema.Collection({ valueType }))).toEqualTypeOf<Iterable<number>>();
expectTypeOf(valueOf(new schema.Sequence({ valueType }))).toEqualTypeOf<readonly number[]>();
expectTypeOf(valueOf(new schema.MutableSequence({ valueType }))).toEqualTypeOf<number[]>();
expectTypeOf(valueOf(new schema.Tuple({ valueType }))).toEqualTypeOf<readonly number[]>();
expectTypeOf(valueOf(new schema.Set({ valueType }))).toEqualTypeOf<Set<number>>();
expectTypeOf(valueOf(new schema.FrozenSet({ valueType }))).toEqualTypeOf<ReadonlySet<number>>();
expectTypeOf(valueOf(new schema.List({ valueType: new schema.Int({ required: false }) }))).toEqualTypeOf<
  (number | null)[]
>();
expectTypeOf(valueOf(new schema.List({ valueType: new schema.Choice({ values: [1, 2] }) }))).toEqualTypeOf<(1 | 2)[]>();
expectTypeOf(valueOf(new schema.Dict({ keyType, valueType }))).toEqualTypeOf<
  Map<string, number> | Record<string, number>
>();
expectTypeOf(valueOf(new schema.Dict({ keyType, valueType, kind: 'map' }))).toEqualTypeOf<Map<string, number>>();
expectTypeOf(valueOf(new schema.Dict({ valueType, kind: 'object' }))).toEqualTypeOf<Record<string, number>>();
expectTypeOf(valueOf(new schema.Mapping({ keyType, valueType, kind: 'map' }))).toEqualTypeOf<
  ReadonlyMap<string, number>
>();

const sizes = schema.SimpleVocabulary.fromItems([
  ['s', 1, 'Small'],
  ['l', 2],
]);
expectTypeOf(valueOf(new schema.Choice({ vocabulary: sizes }))).toEqualTypeOf<1 | 2>();
expectTypeOf(valueOf(new schema.Choice({ vocabulary: 'sizes' }))).toBeUnknown();
expectTypeOf(valueOf(new schema.Choice<string>({ vocabulary: 'sizes' }))).toBeString();
expectTypeOf(
  valueOf(new schema.Choice({ source: (shop: { sizes: Set<number> }) => shop.sizes })),
).toEqualTypeOf<number>();
export const INamedChoice = defineInterface('app.INamedChoice', {
  members: { size: new schema.Choice({ vocabulary: 'sizes' }) },
});
expectTypeOf<Provided<typeof INamedChoice>>().toEqualTypeOf<{ size: unknown }>();

// Another polyfill's values fit.
declare const other: {
  date: OtherTemporal.PlainDate;
  time: OtherTemporal.PlainTime;
  span: OtherTemporal.Duration;
  zoned: OtherTemporal.ZonedDateTime;
};
new schema.Date({ min: other.date });
new schema.Time({ min: other.time });
new schema.Timedelta({ min: other.span });
new schema.Datetime({ kind: 'zoned', default: other.zoned });

// Options are checked.
new schema.Int({ constraint: (value) => expectTypeOf(value).toBeNumber() });
new schema.Text({ defaultFactory: (page: { title: string }) => page.title });
// @ts-expect-error a misspelt option
new schema.TextLine({ maxLenght: 5 });
// @ts-expect-error the default has the wrong type
new schema.Int({ default: '1' });
// @ts-expect-error the default is not among the choices
new schema.Choice({ values: ['a', 'b'], default: 'c' });
// @ts-expect-error the default's items have the wrong type
new schema.List({ valueType, default: ['a'] });

// Subclasses.
class Slug<Required extends schema.Flag = schema.Flag> extends schema.TextLine<Required> {
  protected override _validate(value: string): void {
    super._validate(value);
  }
}
class Tags extends schema.List<schema.TextLine> {
  override valueType = new schema.TextLine();
  override unique = true;
}
class Address extends schema.Object<{ city: string }> {
  override schema = IAddress;
}
expectTypeOf(valueOf(new Slug({ required: false }))).toEqualTypeOf<string | null>();
expectTypeOf(valueOf(new Tags())).toEqualTypeOf<string[]>();
expectTypeOf(valueOf(new Address())).toEqualTypeOf<{ city: string }>();

// Any field is a `Field`, and a marker tells its options.
export function widget(field: schema.Field) {
  if (schema.ITextLine.providedBy(field)) expectTypeOf(field.maxLength).toEqualTypeOf<number | undefined>();
}
widget(new schema.TextLine({ required: false, readonly: true }));
widget(new Tags());

// What is made from a schema has its type.
expectTypeOf(schema.parse(IPerson, {})).toEqualTypeOf<Person>();
expectTypeOf(schema.create(IOffice, { city: 'Oslo', floor: 1 })).toEqualTypeOf<{ city: string; floor: number }>();
// @ts-expect-error floor is missing
schema.create(IOffice, { city: 'Oslo' });
const result = schema.safeParse(IPerson, {});
if (result.success) expectTypeOf(result.value).toEqualTypeOf<Person>();
else expectTypeOf(result.issues).toEqualTypeOf<readonly schema.Issue[]>();
export const standard = schema.standardSchema(IPerson);
expectTypeOf<StandardSchemaV1.InferOutput<typeof standard>>().toEqualTypeOf<Person>();

const [getAge, setAge] = schema.accessors(new schema.Int());
export const IAged = defineInterface('app.IAged', { members: { getAge, setAge } });
expectTypeOf<Provided<typeof IAged>>().toEqualTypeOf<{ getAge: () => number; setAge: (value: number) => void }>();
expectTypeOf(schema.accessors(new schema.Int({ readonly: true })).length).toEqualTypeOf<1>();

@implementer(IAddress)
export class Home {
  @schema.fieldProperty(IAddress.get('city')) accessor city!: string;
}

// Field properties without a decorator.
abstract class Placed {
  static readonly kind = 'placed';
  constructor(readonly place: string) {}
}
const IGreeter = defineInterface('app.IGreeter', { extends: [IPerson], members: { greet: method<() => string>() } });
export class Member extends schema.withFieldProperties(Placed, IGreeter, { omit: ['tags'] }) {
  greet() {
    return `${this.name} of ${this.place}`;
  }
}
const member = new Member('Oslo');
expectTypeOf(member.role).toEqualTypeOf<'admin' | 'editor'>();
expectTypeOf(Member.kind).toBeString();
expectTypeOf(member).not.toHaveProperty('tags');
// @ts-expect-error the field is read-only
member.id = 1;
// @ts-expect-error there is no such field
schema.withFieldProperties(Object, IAddress, { omit: ['town'] });
implementer(IAddress)(class extends schema.withFieldProperties(Object, IAddress) {});

// A text may come before the options.
expectTypeOf(valueOf(new schema.Int('Age'))).toEqualTypeOf<number>();
expectTypeOf(valueOf(new schema.TextLine('Name', { required: false }))).toEqualTypeOf<string | null>();
expectTypeOf(valueOf(new schema.Choice('Size', { values: [1, 2] }))).toEqualTypeOf<1 | 2>();
expectTypeOf(valueOf(new schema.List('Sizes', { valueType }))).toEqualTypeOf<number[]>();
export const optional = (options: ConstructorParameters<typeof schema.TextLine>[0]) =>
  new schema.TextLine({ ...options, required: false });
expectTypeOf(new schema.Int().constraint(1)).toBeBoolean();

// What a form says of a field's options goes into its constructor.
export const edited = [
  new schema.Int(schema.parse(schema.IInt, {})),
  new schema.Float(schema.parse(schema.IFloat, {})),
];
