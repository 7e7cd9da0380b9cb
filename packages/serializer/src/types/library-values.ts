import { isComplex, isDecimal, isFraction, librariesAtHand } from '@adaptree/schema/internal';
import type { ComplexValue, DecimalValue, FractionValue, Temporal } from '@adaptree/schema';
import { expected } from '../errors.js';
import { valueTypes, type ValueTypeOptions } from '../registry.js';

/** The values of our own fields. They are known by shape, so writing one loads no library, and any copy's will do. */
export interface LibraryType extends ValueTypeOptions<unknown> {
  readonly id: string;
  is(prototype: object): boolean;
  /** In a bundle, a library is there only with a field that needs it. */
  canBeRead(): boolean;
}

const decimal: LibraryType = {
  id: 'adaptree.Decimal',
  is: isDecimal,
  canBeRead: () => !!librariesAtHand.decimal,
  // Unlike `toString`, this keeps the sign of zero.
  write: (value: DecimalValue) => value.valueOf(),
  read: (text) => new (librariesAtHand.decimal!())(text),
};

const fraction: LibraryType = {
  id: 'adaptree.Fraction',
  is: isFraction,
  canBeRead: () => !!librariesAtHand.fraction,
  write: ({ s, n, d }: FractionValue) => `${s * n}/${d}`,
  read(text) {
    const [, top, bottom] = /^(-?\d+)\/(\d+)$/.exec(text) ?? expected('a fraction');
    return new (librariesAtHand.fraction!())(BigInt(top!), BigInt(bottom!));
  },
};

const spell = (number: number): string => (Object.is(number, -0) ? '-0' : String(number));

const complex: LibraryType = {
  id: 'adaptree.Complex',
  is: isComplex,
  canBeRead: () => !!librariesAtHand.complex,
  write: ({ re, im }: ComplexValue) => `${spell(re)} ${spell(im)}`,
  read(text) {
    const [re, im] = text.split(' ').map(Number);
    if (`${spell(re!)} ${spell(im ?? 0)}` !== text) expected('two numbers');
    return new (librariesAtHand.complex!())(re, im);
  },
};

const runtimeTemporal = (): typeof Temporal | undefined => (globalThis as { Temporal?: typeof Temporal }).Temporal;
const temporal = (): typeof Temporal => runtimeTemporal() ?? librariesAtHand.temporal!();

const PLAIN_TYPES = ['Instant', 'PlainDate', 'PlainTime', 'PlainDateTime', 'PlainYearMonth', 'PlainMonthDay'] as const;

function temporalType(name: string, read: LibraryType['read'], write: LibraryType['write'] = String): LibraryType {
  return {
    id: `adaptree.Temporal.${name}`,
    is: (prototype) => Reflect.get(prototype, Symbol.toStringTag) === `Temporal.${name}`,
    canBeRead: () => !!(runtimeTemporal() ?? librariesAtHand.temporal),
    read,
    write,
  };
}

function readZonedDateTime(text: string): Temporal.ZonedDateTime {
  try {
    return temporal().ZonedDateTime.from(text);
  } catch {
    // The rules of its zone have changed since it was written. The moment stays.
    return temporal().ZonedDateTime.from(text, { offset: 'use' });
  }
}

const UNITS = [
  'years',
  'months',
  'weeks',
  'days',
  'hours',
  'minutes',
  'seconds',
  'milliseconds',
  'microseconds',
  'nanoseconds',
] as const;

/** Each unit apart, as ISO 8601 would turn 1,500 milliseconds into a second and a half. */
function writeDuration(duration: Temporal.Duration): string {
  return UNITS.map((unit) => duration[unit]).join(' ');
}

function readDuration(text: string): Temporal.Duration {
  if (!/^\S+( \S+){9}$/.test(text)) expected('ten numbers');
  return new (temporal().Duration)(...text.split(' ').map(Number));
}

const libraryTypes: readonly LibraryType[] = [
  decimal,
  fraction,
  complex,
  ...PLAIN_TYPES.map((name) => temporalType(name, (text) => temporal()[name].from(text))),
  temporalType('ZonedDateTime', readZonedDateTime),
  temporalType('Duration', readDuration, writeDuration),
];

export function libraryTypeById(id: unknown): LibraryType | undefined {
  return libraryTypes.find((type) => type.id === id);
}

/** A subclass has none, as it would come back as its base. */
export function libraryTypeOf(prototype: object): LibraryType | undefined {
  const base: object | null = Object.getPrototypeOf(prototype);
  if (base === null || Object.getPrototypeOf(base) !== null) return undefined;
  return libraryTypes.find((type) => type.is(prototype));
}

/** Whether an object is written as text, by a registration or as one of ours. */
export function isOfValueType(object: object): boolean {
  const prototype: object | null = Object.getPrototypeOf(object);
  return prototype !== null && (valueTypes.byPrototype.has(prototype) || libraryTypeOf(prototype) !== undefined);
}

/** A user's registration for the same class in another build or copy of its library. */
export function registeredTypeFor(library: LibraryType): (ValueTypeOptions<unknown> & { id: string }) | undefined {
  const registered = [...valueTypes.byId.values()].find(({ Class }) => libraryTypeOf(Class.prototype) === library);
  return registered && valueTypes.byPrototype.get(registered.Class.prototype);
}
