// A marker is also the schema of its field's options, and those are described with the basic fields. So these fields
// come first, and get their markers here. A program that asks for no marker has none of this in its bundle.
import { classImplements, method, type Interface } from '@adaptree/interface';
import { Field } from '../base/field.js';
import { define } from '../define.js';
import type { AnyNumber, RealNumber } from '../values/number-kinds.js';
import { Bool } from './bool.js';
import { MinMaxLen } from './length.js';
import { Float, Int, Integral } from './numbers.js';
import { LiteralField, Orderable } from './orderable.js';
import { RealBound } from './real-bound.js';
import { Text, TextLine } from './text.js';

/** Any field. */
export const IField: Interface<Field> = /* @__PURE__ */ define('IField', [], () => ({
  title: new TextLine({ title: 'Title', required: false, default: '' }),
  description: new Text({ title: 'Description', required: false, default: '' }),
  required: new Bool({ title: 'Required', default: true }),
  readonly: new Bool({ title: 'Read only', required: false, default: false }),
  default: new Field({ title: 'Default', required: false }),
  missingValue: new Field({ title: 'Missing value', required: false }),
  order: new Int({ title: 'Order', required: false, readonly: true }),
  bind: method(),
  constraint: method(),
  validate: method(),
  get: method(),
  query: method(),
  set: method(),
}));
/** A field whose values can be iterated over. */
export const IIterable: Interface<Field> = /* @__PURE__ */ define('IIterable', [IField]);
/** A field whose values can be asked what they hold. */
export const IContainer: Interface<Field> = /* @__PURE__ */ define('IContainer', [IField]);
/** A field whose values have an order. */
export const IOrderable: Interface<Field> = /* @__PURE__ */ define('IOrderable', [IField]);
/** A field whose values have a length. */
export const ILen: Interface<Field> = /* @__PURE__ */ define('ILen', [IField]);
/** A field with `min` and `max`. */
export const IMinMax: Interface<Orderable<unknown, boolean, boolean>> = /* @__PURE__ */ define(
  'IMinMax',
  [IOrderable],
  () => ({
    min: new Field({ title: 'Least value', required: false }),
    max: new Field({ title: 'Greatest value', required: false }),
  }),
);
/** A field with `minLength` and `maxLength`. */
export const IMinMaxLen: Interface<MinMaxLen<unknown, boolean, boolean>> = /* @__PURE__ */ define(
  'IMinMaxLen',
  [ILen],
  () => ({
    minLength: new Int({ title: 'Least length', required: false, min: 0, default: 0 }),
    maxLength: new Int({ title: 'Greatest length', required: false, min: 0 }),
  }),
);
/** Reads a valid value from text. */
export const IFromUnicode: Interface<{ fromUnicode(text: string): unknown }> = /* @__PURE__ */ define(
  'IFromUnicode',
  [],
  () => ({ fromUnicode: method() }),
);
/** Reads a valid value from bytes. */
export const IFromBytes: Interface<{ fromBytes(bytes: Uint8Array): unknown }> = /* @__PURE__ */ define(
  'IFromBytes',
  [],
  () => ({ fromBytes: method() }),
);
/** A `Text` field. */
export const IText: Interface<Text<boolean, boolean>> = /* @__PURE__ */ define('IText', [IMinMaxLen, IIterable]);
/** A `TextLine` field. */
export const ITextLine: Interface<TextLine<boolean, boolean>> = /* @__PURE__ */ define('ITextLine', [IText]);
/** A `Bool` field. */
export const IBool: Interface<Bool<boolean, boolean>> = /* @__PURE__ */ define('IBool', [IField], () => ({
  default: new Bool({ title: 'Default', required: false }),
}));
/** A `defaultFactory`. Each is given the object that its field is bound to, whether or not it declares this. */
export const IContextAwareDefaultFactory: Interface<(context: unknown) => unknown> =
  /* @__PURE__ */ define('IContextAwareDefaultFactory');

/** A `Number` field. */
export const INumber: Interface<LiteralField<AnyNumber, boolean, boolean, RealNumber>> = /* @__PURE__ */ define(
  'INumber',
  [IMinMax],
  () => ({
    min: new RealBound({ title: 'Least value', required: false }),
    max: new RealBound({ title: 'Greatest value', required: false }),
  }),
);
/** A `Complex` field. */
export const IComplex: Interface<LiteralField<AnyNumber, boolean, boolean, RealNumber>> = /* @__PURE__ */ define(
  'IComplex',
  [INumber],
);
/** A `Real` field. */
export const IReal: Interface<LiteralField<RealNumber, boolean, boolean, RealNumber>> = /* @__PURE__ */ define(
  'IReal',
  [IComplex],
);
/** A `Rational` field. */
export const IRational: Interface<LiteralField<RealNumber, boolean, boolean, RealNumber>> = /* @__PURE__ */ define(
  'IRational',
  [IReal],
);
/** An `Integral` field. */
export const IIntegral: Interface<LiteralField<number | bigint, boolean, boolean, RealNumber>> = /* @__PURE__ */ define(
  'IIntegral',
  [IRational],
  () => ({
    min: new Integral({ title: 'Least value', required: false }),
    max: new Integral({ title: 'Greatest value', required: false }),
    default: new Integral({ title: 'Default', required: false }),
  }),
);
/** An `Int` field. */
export const IInt: Interface<LiteralField<number, boolean, boolean, number>> = /* @__PURE__ */ define(
  'IInt',
  [IIntegral],
  () => ({
    min: new Int({ title: 'Least value', required: false }),
    max: new Int({ title: 'Greatest value', required: false }),
    default: new Int({ title: 'Default', required: false }),
  }),
);
/** A `Float` field. */
export const IFloat: Interface<LiteralField<number, boolean, boolean, number>> = /* @__PURE__ */ define(
  'IFloat',
  [IReal],
  () => ({
    min: new Float({ title: 'Least value', required: false }),
    max: new Float({ title: 'Greatest value', required: false }),
    default: new Float({ title: 'Default', required: false }),
  }),
);
/** A `Decimal` field. */
export const IDecimal: Interface<Field> = /* @__PURE__ */ define('IDecimal', [INumber]);

classImplements(Field, IField);
classImplements(MinMaxLen, IMinMaxLen);
classImplements(Text, IText, IFromUnicode, IFromBytes);
classImplements(TextLine, ITextLine);
classImplements(Bool, IBool, IFromUnicode, IFromBytes);
classImplements(Orderable, IMinMax);
classImplements(LiteralField, IFromUnicode, IFromBytes);
classImplements(RealBound, INumber);
classImplements(Integral, IIntegral);
classImplements(Int, IInt);
classImplements(Float, IFloat);
