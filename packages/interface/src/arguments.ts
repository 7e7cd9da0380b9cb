import { classSpec } from './class-specs.js';
import { describe, isInterface } from './describe.js';
import { InvalidArgumentError } from './errors.js';
import { interfaceSpec, type Spec } from './spec.js';
import type { Class } from './interface.js';

/** Every installed copy of adaptree sets this on its interfaces, so that one can recognise another's. */
export const anyCopyBrand: symbol = Symbol.for('adaptree.interface');

export function isObject(value: unknown): value is object {
  return typeof value === 'object' ? value !== null : typeof value === 'function';
}

export function badArgument(argument: string, expected: string, value: unknown, cause = ''): InvalidArgumentError {
  return new InvalidArgumentError(`${argument} must be ${expected}, but is ${describe(value)}.${cause}`);
}

export function notDefinedYet(value: unknown): string {
  return value === undefined ? ' Is it used before it is defined, through an import cycle?' : '';
}

export function checkInterface(value: unknown, argument: string): Spec {
  if (isInterface(value)) return interfaceSpec(value);
  const foreign = isObject(value) && anyCopyBrand in value;
  const cause = foreign ? ' It comes from a second installed copy of adaptree: see `npm ls adaptree`.' : '';
  throw badArgument(argument, 'an interface', value, cause || notDefinedYet(value));
}

export function checkInterfaces(values: readonly unknown[], argument: string): Spec[] {
  return Array.from(checkArray(values, argument), (value, index) => checkInterface(value, `${argument}[${index}]`));
}

export function checkClass(value: unknown, argument: string): Class {
  if (typeof value === 'function' && !(anyCopyBrand in value)) return value;
  throw badArgument(argument, 'a class or function', value, notDefinedYet(value));
}

export function checkInterfaceOrClass(value: unknown, argument: string): Spec {
  return typeof value === 'function' && !(anyCopyBrand in value) ? classSpec(value) : checkInterface(value, argument);
}

export function checkString(value: unknown, argument: string): string {
  if (typeof value === 'string') return value;
  throw badArgument(argument, 'a string', value);
}

export function checkArray<T>(value: readonly T[], argument: string): readonly T[] {
  if (Array.isArray(value)) return value;
  throw badArgument(argument, 'an array', value);
}

export function checkObject(value: unknown, argument: string): object {
  if (isObject(value)) return value;
  throw badArgument(argument, 'an object', value);
}

/** Refuses what is no object of options, and a misspelt option, which would otherwise be lost without a word. */
export function checkOptions(options: unknown, argument: string, known: readonly string[]): void {
  const expected = `an object such as { ${known.join(', ')} }`;
  if (typeof options !== 'object' || !options || Array.isArray(options)) throw badArgument(argument, expected, options);
  // An instance of a class, such as a registration, may have more.
  if (Object.getPrototypeOf(options) !== Object.prototype) return;
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined)
    throw new InvalidArgumentError(`${argument} must be ${expected}, but has ${describe(unknown)}.`);
}
