// The list of all markers. Those of the fields that use a library are defined before their fields, and typed here.
import type { Interface } from '@adaptree/interface';
import { IDecimal as decimalMarker } from './basic/markers.js';
import type { Datetime, DatetimeKind } from './dates/datetime.js';
import type { DateField, Time, Timedelta } from './dates/fields.js';
import {
  IDate as dateMarker,
  IDatetime as datetimeMarker,
  ITime as timeMarker,
  ITimedelta as timedeltaMarker,
} from './dates/markers.js';
import type { Decimal } from './numbers/decimal.js';

export {
  IBool,
  IComplex,
  IContainer,
  IContextAwareDefaultFactory,
  IField,
  IFloat,
  IFromBytes,
  IFromUnicode,
  IInt,
  IIntegral,
  IIterable,
  ILen,
  IMinMax,
  IMinMaxLen,
  INumber,
  IOrderable,
  IRational,
  IReal,
  IText,
  ITextLine,
} from './basic/markers.js';
export { IBytes, IBytesLine } from './fields/bytes.js';
export { IChoice } from './fields/choice.js';
export {
  IAbstractBag,
  IAbstractSet,
  ICollection,
  IFrozenSet,
  IList,
  IMutableSequence,
  ISequence,
  ISet,
  ITuple,
  IUnorderedCollection,
} from './fields/collections.js';
export { IInterfaceField } from './fields/containers.js';
export { IEmail } from './fields/email.js';
export { IDict, IMapping, IMutableMapping } from './fields/mappings.js';
export { IDottedName, IId, IPythonIdentifier, IURI } from './fields/names.js';
export { IObject } from './fields/object.js';
export { IASCII, IASCIILine, INativeString, INativeStringLine, IPassword, ISourceText } from './fields/strings.js';

/** A `Decimal` field. */
export const IDecimal = decimalMarker as Interface<Decimal<boolean, boolean>>;
/** A `Datetime` field. */
export const IDatetime = datetimeMarker as Interface<Datetime<DatetimeKind, boolean, boolean>>;
/** A `Date` field. */
export const IDate = dateMarker as Interface<DateField<boolean, boolean>>;
/** A `Time` field. */
export const ITime = timeMarker as Interface<Time<boolean, boolean>>;
/** A `Timedelta` field. */
export const ITimedelta = timedeltaMarker as Interface<Timedelta<boolean, boolean>>;
