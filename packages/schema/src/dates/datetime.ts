import { classImplements } from '@adaptree/interface';
import { badArgument, describe } from '@adaptree/interface/internal';
import type { Temporal } from '../libraries/temporal-types.js';
import { ownFields } from '../base/options.js';
import type { Flag } from '../base/types.js';
import { LiteralField, type BoundsOptions, type Refuse } from '../basic/orderable.js';
import { isDate } from '../values/shapes.js';
import { epochOf } from './epoch.js';
import { hasOverflow, splitDatetime, type DatetimeParts } from './literals.js';
import { IDatetime } from './markers.js';
import { isInOrder } from './order.js';
import { orRefuse, temporal, temporalFault } from './temporal.js';

/** The type of a `Datetime`'s values, by its `kind`. */
export interface DatetimeValues {
  date: Date;
  instant: Temporal.Instant;
  zoned: Temporal.ZonedDateTime;
  plain: Temporal.PlainDateTime;
}

/** Which type a `Datetime` takes. */
export type DatetimeKind = keyof DatetimeValues;

/** What `Datetime` takes. */
export interface DatetimeOptions<
  Kind extends DatetimeKind = DatetimeKind,
  Required extends Flag = Flag,
  Fixed extends Flag = Flag,
  Default = unknown,
> extends BoundsOptions<DatetimeValues[Kind], Required, Fixed, DatetimeValues[Kind], Default> {
  /** Which type the field takes. The default is `'date'`, a JavaScript `Date`. */
  kind?: Kind;
  /** The zone in which to read a text that has no offset, such as `'Europe/Paris'`. */
  timeZone?: string;
}

const TEMPORAL_TYPES = { instant: 'Instant', zoned: 'ZonedDateTime', plain: 'PlainDateTime' };

function isTimeZone(name: string): boolean {
  if (hasOverflow(name)) return false;
  try {
    return !!temporal().Instant.fromEpochMilliseconds(0).toZonedDateTimeISO(name);
  } catch {
    return false;
  }
}

/**
 * A date with a time of day: a `Date` or, by `kind`, a Temporal instant, zoned or plain date-time.
 *
 * @example
 * ```ts
 * import { Datetime } from 'adaptree/schema';
 *
 * const start = new Datetime({ timeZone: 'Asia/Tokyo' });
 * start.fromUnicode('2026-03-04 10:30'); // => new Date('2026-03-04T01:30Z')
 * ```
 */
export class Datetime<
  Kind extends DatetimeKind = 'date',
  Required extends Flag = Flag,
  Fixed extends Flag = Flag,
  Default = unknown,
> extends LiteralField<DatetimeValues[Kind], Required, Fixed, DatetimeValues[Kind], Default> {
  /** Which type the field takes. */
  declare kind: Kind;
  /** The zone in which to read a text that has no offset. */
  declare timeZone: string | undefined;

  constructor(
    textOrOptions: string | DatetimeOptions<Kind, Required, Fixed, Default>,
    options?: DatetimeOptions<Kind, Required, Fixed, Default>,
  );
  constructor(options?: DatetimeOptions<Kind, Required, Fixed, Default>);
  constructor(
    first?: string | DatetimeOptions<Kind, Required, Fixed, Default>,
    second?: DatetimeOptions<Kind, Required, Fixed, Default>,
  ) {
    super(first!, second);
  }

  protected override prepare(): void {
    const { timeZone } = this;
    const kind = (this.kind ??= 'date' as Kind);
    if (kind !== 'date' && !Object.hasOwn(TEMPORAL_TYPES, kind)) {
      throw badArgument('kind', "'date', 'instant', 'zoned' or 'plain'", kind);
    }
    if (timeZone !== undefined && !isTimeZone(timeZone)) {
      throw badArgument('timeZone', 'a time zone such as Europe/Paris', timeZone);
    }
    super.prepare();
  }

  protected override typeFault(value: unknown): string | false {
    const kind: DatetimeKind = this.kind;
    if (kind !== 'date') return temporalFault(value, TEMPORAL_TYPES[kind]);
    return !isDate(value) ? 'Date' : Number.isNaN(value.getTime()) && 'valid Date';
  }

  protected override isAtMost(a: object, b: object): boolean {
    if (this.kind === 'plain') return isInOrder(a, b);
    if (this.kind === 'date') return (a as Date).getTime() <= (b as Date).getTime();
    return (a as Temporal.Instant).epochNanoseconds <= (b as Temporal.Instant).epochNanoseconds;
  }

  protected override unshared(value: unknown): unknown {
    return isDate(value) ? new Date(value.getTime()) : value;
  }

  protected override read(text: string, refuse: Refuse): DatetimeValues[Kind] {
    const parts = splitDatetime(text, '2026-03-04 10:30', refuse);
    return (this.readWithOffset(parts) ?? this.readWithTemporal(parts, text, refuse)) as DatetimeValues[Kind];
  }

  /** The common case takes no calendar and no zone's rules, and Temporal's polyfill would take many times as long. */
  private readWithOffset(parts: DatetimeParts): object | undefined {
    const epoch = this.kind === 'plain' ? undefined : epochOf(parts);
    if (!epoch) return undefined;
    if (this.kind === 'date') return new Date(epoch.seconds * 1000 + Math.floor(epoch.nanoseconds / 1e6));
    const { Instant, ZonedDateTime } = temporal();
    const nanoseconds = BigInt(epoch.seconds) * 1_000_000_000n + BigInt(epoch.nanoseconds);
    if (this.kind === 'instant') return Instant.fromEpochNanoseconds(nanoseconds);
    if (this.timeZone) return Instant.fromEpochNanoseconds(nanoseconds).toZonedDateTimeISO(this.timeZone);
    return new ZonedDateTime(nanoseconds, parts.offset === 'Z' ? 'UTC' : parts.offset);
  }

  private readWithTemporal(parts: DatetimeParts, text: string, refuse: Refuse): object {
    const { date, time = '00:00', offset, annotations } = parts;
    const readPlain = () => {
      const from = () => temporal().PlainDateTime.from(`${date}T${time}${annotations}`);
      return orRefuse(from, text, 'is not a date and time that exists.', refuse);
    };
    if (this.kind === 'plain') {
      const plain = readPlain();
      if (offset || hasZone(parts))
        refuse(`${describe(text)} has an offset or zone, which would be lost. Leave it out.`);
      return plain;
    }
    const zoned = this.placeInZone(parts, text, (reason) => {
      // A date that does not exist is the first thing to say.
      readPlain();
      return refuse(reason);
    });
    if (this.kind === 'zoned') return zoned;
    return this.kind === 'instant' ? zoned.toInstant() : new Date(zoned.epochMilliseconds);
  }

  private placeInZone(parts: DatetimeParts, text: string, refuse: Refuse): Temporal.ZonedDateTime {
    const { date, time, offset, annotations } = parts;
    const { Instant, ZonedDateTime } = temporal();
    const stamp = time ? `${date}T${time}${offset}` : date;
    if (offset && !hasZone(parts)) {
      const zone = this.timeZone ?? (offset === 'Z' ? 'UTC' : offset);
      // An instant would ignore a calendar that is unknown.
      const place = () => {
        if (annotations) temporal().PlainDate.from(date + annotations);
        return Instant.from(stamp).toZonedDateTimeISO(zone);
      };
      return orRefuse(place, text, 'has an offset that does not exist.', refuse);
    }
    if (!hasZone(parts) && !this.timeZone) {
      refuse(
        `${describe(text)} is ambiguous: it has no offset, and the field no timeZone. Add one, such as Z or +01:00.`,
      );
    }
    const full = stamp + (hasZone(parts) ? '' : `[${this.timeZone}]`) + annotations;
    const words = 'is ambiguous: a change of the clocks skips or repeats that time. Add an offset, such as +01:00.';
    return orRefuse(
      () => ZonedDateTime.from(full, { disambiguation: 'reject' }),
      text,
      words,
      (reason) => {
        orRefuse(
          () => ZonedDateTime.from(full),
          text,
          'has a time zone that is unknown, or does not fit its offset.',
          refuse,
        );
        return refuse(reason);
      },
    );
  }
}
classImplements(Datetime, IDatetime);

function hasZone({ annotations }: DatetimeParts): boolean {
  return /^\[[^=\]]+]/.test(annotations);
}

ownFields([Datetime], ['kind', 'timeZone']);
