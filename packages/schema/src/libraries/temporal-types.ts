import type { Temporal as Polyfill } from 'temporal-polyfill';
import type * as bridge from './temporal-bridge.js';

/* eslint-disable @typescript-eslint/ban-ts-comment, @typescript-eslint/no-namespace */
/** @ts-ignore Only temporal-polyfill 1 has this entry point, so it is found just where the program has that version. */
type ExportsOfPolyfill1 = keyof typeof import('temporal-polyfill/implementation');

/** A program with TypeScript's declarations of Temporal in view gets the bridged type, and any other the polyfill's own. */
type Fitting<Own, Bridged> = typeof globalThis extends { Temporal: unknown }
  ? Bridged
  : string extends ExportsOfPolyfill1
    ? Own
    : Bridged;

/** The types of Temporal's values. They fit TypeScript's own `Temporal` and those of the polyfills, both ways. */
export declare namespace Temporal {
  type Duration = Fitting<Polyfill.Duration, bridge.BridgedDuration>;
  type Instant = Fitting<Polyfill.Instant, bridge.BridgedInstant>;
  type PlainDate = Fitting<Polyfill.PlainDate, bridge.BridgedPlainDate>;
  type PlainDateTime = Fitting<Polyfill.PlainDateTime, bridge.BridgedPlainDateTime>;
  type PlainMonthDay = Fitting<Polyfill.PlainMonthDay, bridge.BridgedPlainMonthDay>;
  type PlainTime = Fitting<Polyfill.PlainTime, bridge.BridgedPlainTime>;
  type PlainYearMonth = Fitting<Polyfill.PlainYearMonth, bridge.BridgedPlainYearMonth>;
  type ZonedDateTime = Fitting<Polyfill.ZonedDateTime, bridge.BridgedZonedDateTime>;

  const Duration: typeof Polyfill.Duration;
  const Instant: typeof Polyfill.Instant;
  const PlainDate: typeof Polyfill.PlainDate;
  const PlainDateTime: typeof Polyfill.PlainDateTime;
  const PlainMonthDay: typeof Polyfill.PlainMonthDay;
  const PlainTime: typeof Polyfill.PlainTime;
  const PlainYearMonth: typeof Polyfill.PlainYearMonth;
  const ZonedDateTime: typeof Polyfill.ZonedDateTime;
  const Now: typeof Polyfill.Now;

  type ArithmeticOptions = Polyfill.ArithmeticOptions;
  type AssignmentOptions = Polyfill.AssignmentOptions;
  type CalendarLike = Polyfill.CalendarLike;
  type CalendarTypeToStringOptions = Polyfill.CalendarTypeToStringOptions;
  type ComparisonResult = Polyfill.ComparisonResult;
  type DateTimeUnit = Polyfill.DateTimeUnit;
  type DateUnit = Polyfill.DateUnit;
  type DifferenceOptions<T extends DateTimeUnit> = Polyfill.DifferenceOptions<T>;
  type DurationArithmeticOptions = Polyfill.DurationArithmeticOptions;
  type DurationFormatOptions = Polyfill.DurationFormatOptions;
  type DurationLike = Polyfill.DurationLike;
  type DurationOptions = Polyfill.DurationOptions;
  type DurationRoundTo = Polyfill.DurationRoundTo;
  type DurationTotalOf = Polyfill.DurationTotalOf;
  type InstantToStringOptions = Polyfill.InstantToStringOptions;
  type LargestUnit<T extends DateTimeUnit> = Polyfill.LargestUnit<T>;
  type OffsetDisambiguationOptions = Polyfill.OffsetDisambiguationOptions;
  type PlainDateLike = Polyfill.PlainDateLike;
  type PlainDateTimeLike = Polyfill.PlainDateTimeLike;
  type PlainMonthDayLike = Polyfill.PlainMonthDayLike;
  type PlainTimeLike = Polyfill.PlainTimeLike;
  type PlainYearMonthLike = Polyfill.PlainYearMonthLike;
  type PluralUnit<T extends DateTimeUnit> = Polyfill.PluralUnit<T>;
  type RoundTo<T extends DateTimeUnit> = Polyfill.RoundTo<T>;
  type RoundingMode = Polyfill.RoundingMode;
  type ShowCalendarOption = Polyfill.ShowCalendarOption;
  type SmallestUnit<T extends DateTimeUnit> = Polyfill.SmallestUnit<T>;
  type TimeUnit = Polyfill.TimeUnit;
  type TimeZoneLike = Polyfill.TimeZoneLike;
  type ToInstantOptions = Polyfill.ToInstantOptions;
  type ToStringPrecisionOptions = Polyfill.ToStringPrecisionOptions;
  type TotalUnit<T extends DateTimeUnit> = Polyfill.TotalUnit<T>;
  type TransitionDirection = Polyfill.TransitionDirection;
  type ZonedDateTimeAssignmentOptions = Polyfill.ZonedDateTimeAssignmentOptions;
  type ZonedDateTimeLike = Polyfill.ZonedDateTimeLike;
  type ZonedDateTimeToStringOptions = Polyfill.ZonedDateTimeToStringOptions;
}
