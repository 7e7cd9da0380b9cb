// `Temporal` is the global one, or the check puts an import above this line.
import { defineInterface, type Provided } from 'adaptree/interface';
import * as schema from 'adaptree/schema';
import { same } from './same.ts';

export const IBooking = defineInterface('app.IBooking', {
  members: {
    day: new schema.Date({ min: Temporal.PlainDate.from('2026-01-01') }),
    time: new schema.Time({ max: Temporal.PlainTime.from('18:00') }),
    span: new schema.Timedelta({ max: Temporal.Duration.from('PT2H') }),
    instant: new schema.Datetime({ kind: 'instant' }),
    zoned: new schema.Datetime({ kind: 'zoned' }),
    plain: new schema.Datetime({ kind: 'plain' }),
  },
});

const theirs = {
  day: Temporal.PlainDate.from('2026-03-04'),
  time: Temporal.PlainTime.from('10:30'),
  span: Temporal.Duration.from('PT1H'),
  instant: Temporal.Instant.from('2026-03-04T10:30Z'),
  zoned: Temporal.ZonedDateTime.from('2026-03-04T10:30[Europe/Paris]'),
  plain: Temporal.PlainDateTime.from('2026-03-04T10:30'),
};
const ours: Provided<typeof IBooking> = theirs;
const parsed: typeof theirs = schema.parse(IBooking, JSON.parse(JSON.stringify(ours)));
const named: schema.Temporal.PlainDate = theirs.day;
export const back: Temporal.PlainDate = named;
export const until = ours.day.until('2026-03-06');

// @ts-expect-error a time is no date
export const wrong: schema.Temporal.PlainDate = theirs.time;
// @ts-expect-error nor is a date a time
export const wrongToo: Temporal.PlainTime = ours.day;

same(schema.standardSchema(IBooking)['~standard'].validate(ours).issues, undefined);
same([parsed, until.days], [theirs, 2]);
console.log('adaptree works');
