import { classImplements, type Interface } from '@adaptree/interface';
import type { DateField, Time, Timedelta } from './dates/fields.js';
import type { Datetime, DatetimeKind } from './dates/datetime.js';
import { define } from './define.js';
import type { Bool } from './fields/bool.js';
import type { Bytes } from './fields/bytes.js';
import type { Choice } from './fields/choice.js';
import type { Collection } from './fields/collections.js';
import { Field } from './fields/field.js';
import { MinMaxLen } from './fields/length.js';
import type { Mapping, MappingKind } from './fields/mappings.js';
import type { DottedName } from './fields/names.js';
import type { ObjectField } from './fields/object.js';
import type { LiteralField, Orderable } from './fields/orderable.js';
import { Text, TextLine } from './fields/text.js';
import type { Decimal } from './numbers/decimal.js';
import type { AnyNumber, RealNumber } from './numbers/kinds.js';

/** Any field. */
export const IField: Interface<Field> = /* @__PURE__ */ define('IField');
/** A field whose values can be iterated over. */
export const IIterable: Interface<Field> = /* @__PURE__ */ define('IIterable', IField);
/** A field whose values can be asked what they hold. */
export const IContainer: Interface<Field> = /* @__PURE__ */ define('IContainer', IField);
/** A field whose values have an order. */
export const IOrderable: Interface<Field> = /* @__PURE__ */ define('IOrderable', IField);
/** A field whose values have a length. */
export const ILen: Interface<Field> = /* @__PURE__ */ define('ILen', IField);
/** A field with `min` and `max`. */
export const IMinMax: Interface<Orderable<unknown, boolean, boolean>> = /* @__PURE__ */ define('IMinMax', IOrderable);
/** A field with `minLength` and `maxLength`. */
export const IMinMaxLen: Interface<MinMaxLen<unknown, boolean, boolean>> = /* @__PURE__ */ define('IMinMaxLen', ILen);
/** Reads a valid value from text. */
export const IFromUnicode: Interface<{ fromUnicode(text: string): unknown }> = /* @__PURE__ */ define('IFromUnicode');
/** Reads a valid value from bytes. */
export const IFromBytes: Interface<{ fromBytes(bytes: Uint8Array): unknown }> = /* @__PURE__ */ define('IFromBytes');
/** A `Text` field. */
export const IText: Interface<Text<boolean, boolean>> = /* @__PURE__ */ define('IText', IMinMaxLen, IIterable);
/** A `TextLine` field. */
export const ITextLine: Interface<TextLine<boolean, boolean>> = /* @__PURE__ */ define('ITextLine', IText);
/** A `SourceText` field. */
export const ISourceText: Interface<Text<boolean, boolean>> = /* @__PURE__ */ define('ISourceText', IText);
/** A `Password` field. */
export const IPassword: Interface<TextLine<boolean, boolean>> = /* @__PURE__ */ define('IPassword', ITextLine);
/** A `NativeString` field. */
export const INativeString: Interface<Text<boolean, boolean>> = /* @__PURE__ */ define('INativeString', IText);
/** A `NativeStringLine` field. */
export const INativeStringLine: Interface<TextLine<boolean, boolean>> = /* @__PURE__ */ define(
  'INativeStringLine',
  ITextLine,
);
/** An `ASCII` field. */
export const IASCII: Interface<Text<boolean, boolean>> = /* @__PURE__ */ define('IASCII', INativeString);
/** An `ASCIILine` field. */
export const IASCIILine: Interface<Text<boolean, boolean>> = /* @__PURE__ */ define('IASCIILine', IASCII);
/** A `URI` field. */
export const IURI: Interface<TextLine<boolean, boolean>> = /* @__PURE__ */ define('IURI', INativeStringLine);
/** An `Id` field. */
export const IId: Interface<TextLine<boolean, boolean>> = /* @__PURE__ */ define('IId', INativeStringLine);
/** A `PythonIdentifier` field. */
export const IPythonIdentifier: Interface<TextLine<boolean, boolean>> = /* @__PURE__ */ define(
  'IPythonIdentifier',
  INativeStringLine,
);
/** A `DottedName` field. */
export const IDottedName: Interface<DottedName<boolean, boolean>> = /* @__PURE__ */ define(
  'IDottedName',
  INativeStringLine,
);
/** A `Bytes` field. */
export const IBytes: Interface<Bytes<boolean, boolean>> = /* @__PURE__ */ define('IBytes', IMinMaxLen, IIterable);
/** A `BytesLine` field. */
export const IBytesLine: Interface<Bytes<boolean, boolean>> = /* @__PURE__ */ define('IBytesLine', IBytes);
/** A `Bool` field. */
export const IBool: Interface<Bool<boolean, boolean>> = /* @__PURE__ */ define('IBool', IField);
/** A `Number` field. */
export const INumber: Interface<LiteralField<AnyNumber, boolean, boolean, RealNumber>> = /* @__PURE__ */ define(
  'INumber',
  IMinMax,
);
/** A `Complex` field. */
export const IComplex: Interface<LiteralField<AnyNumber, boolean, boolean, RealNumber>> = /* @__PURE__ */ define(
  'IComplex',
  INumber,
);
/** A `Real` field. */
export const IReal: Interface<LiteralField<RealNumber, boolean, boolean, RealNumber>> = /* @__PURE__ */ define(
  'IReal',
  IComplex,
);
/** A `Rational` field. */
export const IRational: Interface<LiteralField<RealNumber, boolean, boolean, RealNumber>> = /* @__PURE__ */ define(
  'IRational',
  IReal,
);
/** An `Integral` field. */
export const IIntegral: Interface<LiteralField<number | bigint, boolean, boolean, RealNumber>> = /* @__PURE__ */ define(
  'IIntegral',
  IRational,
);
/** An `Int` field. */
export const IInt: Interface<LiteralField<number, boolean, boolean, RealNumber>> = /* @__PURE__ */ define(
  'IInt',
  IIntegral,
);
/** A `Float` field. */
export const IFloat: Interface<LiteralField<number, boolean, boolean, RealNumber>> = /* @__PURE__ */ define(
  'IFloat',
  IReal,
);
/** A `Decimal` field. */
export const IDecimal: Interface<Decimal<boolean, boolean>> = /* @__PURE__ */ define('IDecimal', INumber);
/** A `Datetime` field. */
export const IDatetime: Interface<Datetime<DatetimeKind, boolean, boolean>> = /* @__PURE__ */ define(
  'IDatetime',
  IMinMax,
);
/** A `Date` field. */
export const IDate: Interface<DateField<boolean, boolean>> = /* @__PURE__ */ define('IDate', IMinMax);
/** A `Time` field. */
export const ITime: Interface<Time<boolean, boolean>> = /* @__PURE__ */ define('ITime', IMinMax);
/** A `Timedelta` field. */
export const ITimedelta: Interface<Timedelta<boolean, boolean>> = /* @__PURE__ */ define('ITimedelta', IMinMax);
/** A `Choice` field. */
export const IChoice: Interface<Choice<unknown, boolean, boolean>> = /* @__PURE__ */ define('IChoice', IField);
/** A `Collection` field. */
export const ICollection: Interface<Collection<Field, boolean, boolean, unknown>> = /* @__PURE__ */ define(
  'ICollection',
  IMinMaxLen,
  IIterable,
  IContainer,
);
/** A `Sequence` field. */
export const ISequence: Interface<Collection<Field, boolean, boolean, unknown>> = /* @__PURE__ */ define(
  'ISequence',
  ICollection,
);
/** A `MutableSequence` field. */
export const IMutableSequence: Interface<Collection<Field, boolean, boolean, unknown>> = /* @__PURE__ */ define(
  'IMutableSequence',
  ISequence,
);
/** A `List` field. */
export const IList: Interface<Collection<Field, boolean, boolean, unknown>> = /* @__PURE__ */ define(
  'IList',
  IMutableSequence,
);
/** A `Tuple` field. */
export const ITuple: Interface<Collection<Field, boolean, boolean, unknown>> = /* @__PURE__ */ define(
  'ITuple',
  ISequence,
);
/** A collection field whose order has no meaning. */
export const IUnorderedCollection: Interface<Collection<Field, boolean, boolean, unknown>> = /* @__PURE__ */ define(
  'IUnorderedCollection',
  ICollection,
);
/** An unordered collection field that holds each value once. */
export const IAbstractSet: Interface<Collection<Field, boolean, boolean, unknown>> = /* @__PURE__ */ define(
  'IAbstractSet',
  IUnorderedCollection,
);
/** An unordered collection field that may hold a value more than once. */
export const IAbstractBag: Interface<Collection<Field, boolean, boolean, unknown>> = /* @__PURE__ */ define(
  'IAbstractBag',
  IUnorderedCollection,
);
/** A `Set` field. */
export const ISet: Interface<Collection<Field, boolean, boolean, unknown>> = /* @__PURE__ */ define(
  'ISet',
  IAbstractSet,
);
/** A `FrozenSet` field. */
export const IFrozenSet: Interface<Collection<Field, boolean, boolean, unknown>> = /* @__PURE__ */ define(
  'IFrozenSet',
  IAbstractSet,
);
/** A `Mapping` field. */
export const IMapping: Interface<Mapping<Field, Field, MappingKind, boolean, boolean, unknown>> =
  /* @__PURE__ */ define('IMapping', IMinMaxLen, IIterable, IContainer);
/** A `MutableMapping` field. */
export const IMutableMapping: Interface<Mapping<Field, Field, MappingKind, boolean, boolean, unknown>> =
  /* @__PURE__ */ define('IMutableMapping', IMapping);
/** A `Dict` field. */
export const IDict: Interface<Mapping<Field, Field, MappingKind, boolean, boolean, unknown>> = /* @__PURE__ */ define(
  'IDict',
  IMutableMapping,
);
/** An `Object` field. */
export const IObject: Interface<ObjectField<unknown, boolean, boolean>> = /* @__PURE__ */ define('IObject', IField);
/** An `InterfaceField`. */
export const IInterfaceField: Interface<Field<Interface, boolean, boolean>> = /* @__PURE__ */ define(
  'IInterfaceField',
  IField,
);
/** A `defaultFactory`. Each is given the object that its field is bound to, whether or not it declares this. */
export const IContextAwareDefaultFactory: Interface<(context: unknown) => unknown> =
  /* @__PURE__ */ define('IContextAwareDefaultFactory');

// Every application with locations holds these four classes. Declared here, the markers join a bundle only with the
// code that can ask for one.
classImplements(Field, IField);
classImplements(MinMaxLen, IMinMaxLen);
classImplements(Text, IText, IFromUnicode, IFromBytes);
classImplements(TextLine, ITextLine);
