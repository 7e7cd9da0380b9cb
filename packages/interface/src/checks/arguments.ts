import { classSpec } from '../specs/class-specs.js';
import { describe, isInterface } from './describe.js';
import { InvalidArgumentError } from '../model/errors.js';
import { isObject } from '../model/helpers.js';
import { foreignCopyHint, isStamped } from '../model/installed-copy.js';
import { interfaceSpec, type Spec } from '../specs/spec.js';
import type { Class } from '../model/interface.js';

export function badArgument(argument: string, expected: string, value: unknown, cause = ''): InvalidArgumentError {
  const ending = foreignCopyHint(value) || cause;
  return new InvalidArgumentError(`${argument} must be ${expected}, but is ${describe(value)}.${ending}`);
}

/** For the second definition of an id, by a function that takes the option `replace`. */
export function idTaken(call: string, id: string): InvalidArgumentError {
  const advice = "Start each id with its plugin's name, or pass { replace: true } in a module that is reloaded.";
  return new InvalidArgumentError(`${call}: the id ${describe(id)} is taken already. ${advice}`);
}

export function notDefinedYet(value: unknown): string {
  return value === undefined ? ' Is it used before it is defined, through an import cycle?' : '';
}

export function checkInterface(value: unknown, argument: string): Spec {
  if (isInterface(value)) return interfaceSpec(value);
  throw badArgument(argument, 'an interface', value, notDefinedYet(value));
}

export function checkInterfaces(values: readonly unknown[], argument: string): Spec[] {
  // The name of a bad one is put together only when there is one: every declaration on an object passes here.
  return [...checkArray(values, argument)].map((value, index) =>
    isInterface(value) ? interfaceSpec(value) : checkInterface(value, `${argument}[${index}]`),
  );
}

export function checkFunction(value: unknown, argument: string): Class {
  if (typeof value === 'function' && !isStamped(value)) return value;
  throw badArgument(argument, 'a class or function', value, notDefinedYet(value));
}

export function checkInterfaceOrClass(value: unknown, argument: string): Spec {
  return typeof value === 'function' && !isStamped(value) ? classSpec(value) : checkInterface(value, argument);
}

/** What the option `as` asks for. One that is present but `undefined` is refused, as it would let anything pass. */
export function wantedBy(options: { as?: unknown }): Spec | undefined {
  return 'as' in options ? checkInterfaceOrClass(options.as, 'The option `as`') : undefined;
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
  const expected = (): string => `an object such as { ${known.join(', ')} }`;
  if (typeof options !== 'object' || !options || Array.isArray(options))
    throw badArgument(argument, expected(), options);
  // An instance of a class, such as a registration, may have more.
  if (Object.getPrototypeOf(options) !== Object.prototype) return;
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  throw new InvalidArgumentError(`${argument} must be ${expected()}, but has ${describe(unknown)}.`);
}
