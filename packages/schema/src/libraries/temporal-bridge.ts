// Temporal is declared in two ways that do not fit each other: by temporal-polyfill 0.3, which we load, and by
// TypeScript, whose declarations temporal-polyfill 1 shares. The types here fit both, in both directions.
import type { Temporal as Polyfill } from './temporal-exports.js';

/** One side has `-1 | 0 | 1` and the other `number`. Only an enum is assignable to the first and from the second. */
export declare enum DurationSign {
  Negative = -1,
  Zero = 0,
  Positive = 1,
}

interface ValuesByTag {
  'Temporal.Duration': BridgedDuration;
  'Temporal.Instant': BridgedInstant;
  'Temporal.PlainDate': BridgedPlainDate;
  'Temporal.PlainDateTime': BridgedPlainDateTime;
  'Temporal.PlainMonthDay': BridgedPlainMonthDay;
  'Temporal.PlainTime': BridgedPlainTime;
  'Temporal.PlainYearMonth': BridgedPlainYearMonth;
  'Temporal.ZonedDateTime': BridgedZonedDateTime;
}

/** `T`, with the bridged type in place of each Temporal value in it. */
type Bridged<T> = T extends { readonly [Symbol.toStringTag]: infer Tag extends keyof ValuesByTag }
  ? ValuesByTag[Tag]
  : T extends object
    ? { [Key in keyof T]: Bridged<T[Key]> }
    : T;

/** The parameters of a method need to fit in one direction only, and those of a function in a fixed one. */
type AsMethod<Args, Result> = Args extends unknown[] ? { method(...args: Args): Result }['method'] : never;

type BridgedMembers<Value> = {
  [Key in keyof Value]: Key extends 'toLocaleString'
    ? Value[Key]
    : Value[Key] extends (...args: infer Args) => infer Result
      ? AsMethod<Bridged<Args>, Bridged<Result>>
      : Value[Key];
};

/** TypeScript's declarations take options that name no unit, too. */
type RoundTo<Unit extends Polyfill.DateTimeUnit> =
  Polyfill.SmallestUnit<Unit> | Partial<Exclude<Polyfill.RoundTo<Unit>, string>>;

type DurationRounding = Polyfill.DifferenceOptions<Polyfill.DateTimeUnit> & Bridged<Polyfill.DurationArithmeticOptions>;

export interface BridgedDuration extends BridgedMembers<Omit<Polyfill.Duration, 'sign' | 'round'>> {
  readonly sign: DurationSign;
  round(roundTo: Polyfill.SmallestUnit<Polyfill.DateTimeUnit> | DurationRounding): BridgedDuration;
}

export interface BridgedInstant extends BridgedMembers<Omit<Polyfill.Instant, 'round'>> {
  round(roundTo: RoundTo<Polyfill.TimeUnit>): BridgedInstant;
}

export interface BridgedPlainTime extends BridgedMembers<Omit<Polyfill.PlainTime, 'round'>> {
  round(roundTo: RoundTo<Polyfill.TimeUnit>): BridgedPlainTime;
}

export interface BridgedPlainDateTime extends BridgedMembers<Omit<Polyfill.PlainDateTime, 'round'>> {
  round(roundTo: RoundTo<'day' | Polyfill.TimeUnit>): BridgedPlainDateTime;
}

export interface BridgedZonedDateTime extends BridgedMembers<Omit<Polyfill.ZonedDateTime, 'round'>> {
  round(roundTo: RoundTo<'day' | Polyfill.TimeUnit>): BridgedZonedDateTime;
}

export interface BridgedPlainDate extends BridgedMembers<Omit<Polyfill.PlainDate, 'toZonedDateTime'>> {
  toZonedDateTime(
    timeZoneAndTime: BridgedZonedDateTime | Bridged<Parameters<Polyfill.PlainDate['toZonedDateTime']>[0]>,
  ): BridgedZonedDateTime;
}

export type BridgedPlainMonthDay = BridgedMembers<Polyfill.PlainMonthDay>;
export type BridgedPlainYearMonth = BridgedMembers<Polyfill.PlainYearMonth>;

type GlobalFormat = globalThis.Intl.DateTimeFormat;

// The polyfill's DateTimeFormat extends the global one, which under TypeScript's declarations takes the other Temporal
// too. Without these overloads, the polyfill's own declarations fail for whoever has `skipLibCheck` off.
declare module './temporal-exports.js' {
  // eslint-disable-next-line @typescript-eslint/no-namespace
  namespace Intl {
    interface DateTimeFormat {
      format(...args: Parameters<GlobalFormat['format']>): string;
      formatToParts(...args: Parameters<GlobalFormat['formatToParts']>): ReturnType<GlobalFormat['formatToParts']>;
      formatRange(...args: Parameters<GlobalFormat['formatRange']>): string;
      formatRangeToParts(
        ...args: Parameters<GlobalFormat['formatRangeToParts']>
      ): ReturnType<GlobalFormat['formatRangeToParts']>;
    }
  }
}
