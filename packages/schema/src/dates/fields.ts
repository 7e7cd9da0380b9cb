import { classImplements } from '@adaptree/interface';
import { describe } from '@adaptree/interface/internal';
import type { Temporal } from '../libraries/temporal-types.js';
import { ownFields } from '../base/options.js';
import type { Flag } from '../base/types.js';
import { LiteralField, type Refuse } from '../basic/orderable.js';
import { isoTime, splitDatetime } from './literals.js';
import { IDate, ITime, ITimedelta } from './markers.js';
import { isInOrder } from './order.js';
import { orRefuse, temporal, temporalFault } from './temporal.js';

/** A `Temporal.PlainDate`. */
export class DateField<Required extends Flag = Flag, Fixed extends Flag = Flag, Default = unknown> extends LiteralField<
  Temporal.PlainDate,
  Required,
  Fixed,
  Temporal.PlainDate,
  Default
> {
  protected override typeFault(value: unknown): string | false {
    return temporalFault(value, 'PlainDate');
  }

  protected override isAtMost(a: object, b: object): boolean {
    return isInOrder(a, b);
  }

  protected override read(text: string, refuse: Refuse): Temporal.PlainDate {
    const { date, time = '', offset, annotations } = splitDatetime(text, '2026-03-04', refuse);
    // Spreadsheets write a date with a time of midnight.
    if (offset || /[1-9]/.test(time))
      refuse(`${describe(text)} has a time, which would be lost. Write the date alone.`);
    return orRefuse(() => temporal().PlainDate.from(date + annotations), text, 'is not a date that exists.', refuse);
  }
}
classImplements(DateField, IDate);

/** A `Temporal.PlainTime`. */
export class Time<Required extends Flag = Flag, Fixed extends Flag = Flag, Default = unknown> extends LiteralField<
  Temporal.PlainTime,
  Required,
  Fixed,
  Temporal.PlainTime,
  Default
> {
  protected override typeFault(value: unknown): string | false {
    return temporalFault(value, 'PlainTime');
  }

  protected override isAtMost(a: object, b: object): boolean {
    return isInOrder(a, b);
  }

  protected override read(text: string, refuse: Refuse): Temporal.PlainTime {
    const time = isoTime(text) ?? refuse(`${describe(text)} is not a time written like 10:30, without an offset.`);
    return orRefuse(() => temporal().PlainTime.from(time), text, 'is not a time that exists.', refuse);
  }
}
classImplements(Time, ITime);

const NANOSECONDS = {
  weeks: 6048e11,
  days: 864e11,
  hours: 36e11,
  minutes: 6e10,
  seconds: 1e9,
  milliseconds: 1e6,
  microseconds: 1e3,
  nanoseconds: 1,
};

/** A `Temporal.Duration`. One with months or years is within a bound only if it is so however long those are. */
export class Timedelta<Required extends Flag = Flag, Fixed extends Flag = Flag, Default = unknown> extends LiteralField<
  Temporal.Duration,
  Required,
  Fixed,
  Temporal.Duration,
  Default
> {
  protected override typeFault(value: unknown): string | false {
    return temporalFault(value, 'Duration');
  }

  protected override isAtMost(a: Temporal.Duration, b: Temporal.Duration): boolean {
    const months = (a.years - b.years) * 12 + a.months - b.months;
    const [yearDays, monthDays] = months > 0 ? [366, 31] : [365, 28];
    let excess = BigInt(Math.trunc(months / 12) * yearDays + (months % 12) * monthDays) * BigInt(NANOSECONDS.days);
    for (const unit of Object.keys(NANOSECONDS) as (keyof typeof NANOSECONDS)[]) {
      if (a[unit] !== b[unit]) excess += (BigInt(a[unit]) - BigInt(b[unit])) * BigInt(NANOSECONDS[unit]);
    }
    return excess <= 0n;
  }

  protected override read(text: string, refuse: Refuse): Temporal.Duration {
    return orRefuse(
      () => temporal().Duration.from(text),
      text,
      'is not a duration written like PT1H30M or P2D.',
      refuse,
    );
  }
}
classImplements(Timedelta, ITimedelta);

ownFields([DateField, Time, Timedelta]);
