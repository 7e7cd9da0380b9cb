export { Datetime, type DatetimeKind, type DatetimeOptions } from './dates/datetime.js';
export { DateField, DateField as Date, Time, Timedelta } from './dates/fields.js';
export {
  ConstraintNotSatisfied,
  Field,
  RequiredMissing,
  ValidationError,
  WrongType,
  type FieldOptions,
  type ValueOf,
} from './base/field.js';
export { StopValidation } from './base/stop-validation.js';
export type { FieldTraits, Flag } from './base/types.js';
export * from './errors/bounds.js';
export { SchemaNotCorrectlyImplemented, WrongContainedType } from './errors/contained.js';
export { NotAnInterface, SchemaNotProvided } from './errors/interfaces.js';
export type { Issue } from './errors/issues.js';
export { ParseError } from './errors/parse.js';
export * from './errors/values.js';
export { Bool } from './basic/bool.js';
export { BeforeObjectAssignedEvent, IBeforeObjectAssignedEvent } from './fields/assignment.js';
export { Bytes, BytesLine } from './fields/bytes.js';
export { Choice, type ChoiceOptions } from './fields/choice.js';
export {
  Collection,
  FrozenSet,
  List,
  MutableSequence,
  Sequence,
  SetField,
  SetField as Set,
  Tuple,
  type CollectionOptions,
} from './fields/collections.js';
export { Container, InterfaceField, IterableField as Iterable } from './fields/containers.js';
export { Email } from './fields/email.js';
export { MinMaxLen, type LengthOptions } from './basic/length.js';
export { Dict, Mapping, MutableMapping, type MappingKind, type MappingOptions } from './fields/mappings.js';
export { DottedName, Id, PythonIdentifier, URI, type DottedNameOptions } from './fields/names.js';
export { ObjectField, ObjectField as Object, type ObjectOptions } from './fields/object.js';
export { Orderable, type BoundsOptions, type LiteralField } from './basic/orderable.js';
export { ASCII, ASCIILine, NativeString, NativeStringLine, Password, SourceText } from './fields/strings.js';
export { Text, TextLine, type TextOptions } from './basic/text.js';
export * from './input/exports.js';
export * from './markers.js';
export { Float, Int, Integral } from './basic/numbers.js';
export { Complex } from './numbers/complex.js';
export { Decimal } from './numbers/decimal.js';
export { Rational, Real } from './numbers/fractions.js';
export type { AnyNumber, RealNumber } from './values/number-kinds.js';
export { NumberField, NumberField as Number } from './numbers/number.js';
export { accessors, type FieldReadAccessor, type FieldWriteAccessor } from './properties/accessors.js';
export * from './properties/events.js';
export { fieldProperty } from './properties/decorator.js';
export {
  createFieldProperties,
  FieldProperty,
  withFieldProperties,
  type FieldPropertiesOf,
  type WithFieldProperties,
} from './properties/field-property.js';
export type { FieldEntries, FieldName, FieldNames } from './base/field-names.js';
export * from './schemas.js';
export * from './standard/exports.js';
export type * from './values/value-types.js';
export * from './vocabularies/interfaces.js';
export {
  getVocabularyRegistry,
  setVocabularyRegistry,
  VocabularyRegistry,
  VocabularyRegistryError,
} from './vocabularies/registry.js';
export { SimpleVocabulary, type VocabularyOptions } from './vocabularies/simple.js';
export { TermLookupError } from './vocabularies/term-index.js';
export { SimpleTerm } from './vocabularies/term.js';
export { ITreeVocabulary, TreeVocabulary, type TermTree } from './vocabularies/tree.js';
