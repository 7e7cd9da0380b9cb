import type { Complex } from 'complex.js';
import type { Decimal } from 'decimal.js';
import type { DefaultedKeys, DefaultsBelow, Optional } from '../input/defaults.js';
import type { Temporal } from '../libraries/temporal-types.js';
import type { Fraction } from '../values/number-kinds.js';

/** The values that `JSON.stringify` writes as a text that can be read back. */
export type SelfWriting =
  | Date
  | Temporal.Instant
  | Temporal.ZonedDateTime
  | Temporal.PlainDateTime
  | Temporal.PlainDate
  | Temporal.PlainTime
  | Temporal.Duration;

/** The keys of `T` that are no methods. */
export type DataKeys<T> = {
  [K in keyof T]-?: T[K] extends (...args: never) => unknown ? (unknown extends T[K] ? K : never) : K;
}[keyof T];

/** The names that an object has for a mapping's keys. Where those are a few choices, none need be there. */
export type NamedEntries<Key, Value> = [Key] extends [string]
  ? string extends Key
    ? Record<string, Value>
    : Partial<Record<Key, Value>>
  : Record<string, Value>;

/** What a client may send as JSON for a `T`. It may leave out the fields that have a default. */
export type JSONInput<T, Defaults = unknown> = unknown extends T
  ? unknown
  : T extends string | number | boolean | null | undefined
    ? T
    : T extends SelfWriting
      ? T | string
      : T extends Decimal
        ? T | string | number
        : T extends bigint | Fraction | Complex
          ? string | number
          : T extends Uint8Array
            ? string
            : T extends ReadonlyMap<infer Key, infer Value>
              ? NamedEntries<Key, JSONInput<Value, Defaults>>
              : T extends Iterable<infer Item>
                ? readonly JSONInput<Item, Defaults>[]
                : string extends keyof T
                  ? Record<string, JSONInput<T[keyof T], Defaults>>
                  : JSONObject<Optional<Pick<T, DataKeys<T>>, DefaultedKeys<Defaults>>, Defaults>;

/** `JSONInput` of each property. */
export type JSONObject<T, Defaults> = { -readonly [K in keyof T]: JSONInput<T[K], DefaultsBelow<Defaults, K>> };

/** What the inputs of a form give for a `T`. It may leave out the fields that have a default. */
export type FormInput<T, Defaults = unknown> = unknown extends T
  ? unknown
  : T extends null | undefined
    ? T
    : T extends string
      ? T | ''
      : T extends Temporal.PlainDate
        ? T | string | Date
        : T extends number | boolean | SelfWriting | Uint8Array
          ? T | string
          : T extends bigint | Decimal | Fraction | Complex
            ? T | string | number
            : T extends ReadonlyMap<infer Key, infer Value>
              ? NamedEntries<Key, FormInput<Value, Defaults>>
              : T extends Iterable<infer Item>
                ? FormInput<Item, Defaults>[]
                : string extends keyof T
                  ? Record<string, FormInput<T[keyof T], Defaults>>
                  : FormObject<Optional<Pick<T, DataKeys<T>>, DefaultedKeys<Defaults>>, Defaults>;

/** `FormInput` of each property. */
export type FormObject<T, Defaults> = { -readonly [K in keyof T]: FormInput<T[K], DefaultsBelow<Defaults, K>> };
