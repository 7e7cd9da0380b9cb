// These stand apart from their fields, so that asking for one brings no library into a bundle.
import type { Interface } from '@adaptree/interface';
import type { Field } from '../base/field.js';
import { IMinMax } from '../basic/markers.js';
import { define } from '../define.js';

/** A `Datetime` field. */
export const IDatetime: Interface<Field> = /* @__PURE__ */ define('IDatetime', [IMinMax]);
/** A `Date` field. */
export const IDate: Interface<Field> = /* @__PURE__ */ define('IDate', [IMinMax]);
/** A `Time` field. */
export const ITime: Interface<Field> = /* @__PURE__ */ define('ITime', [IMinMax]);
/** A `Timedelta` field. */
export const ITimedelta: Interface<Field> = /* @__PURE__ */ define('ITimedelta', [IMinMax]);
