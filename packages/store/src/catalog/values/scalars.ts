// What each type of index takes, from a node and in a condition alike.
import { types } from 'node:util';
import { InvalidArgumentError } from '@adaptree/interface';
import { badArgument } from '@adaptree/interface/internal';
import type { IndexType } from '../../types.js';
import type { Scalar } from './entries.js';

export const EXPECTED: Record<IndexType, string> = {
  string: 'a string',
  number: 'a number',
  date: 'a valid Date',
  boolean: 'true or false',
  link: 'a Link',
  text: 'a string',
};

export function notOfType(argument: string, type: IndexType, value: unknown): Error {
  if (type !== 'date' || !types.isDate(value)) return badArgument(argument, EXPECTED[type], value);
  return new InvalidArgumentError(`${argument} must be ${EXPECTED.date}, but is an invalid one, whose time is NaN.`);
}

/** `undefined` for a value that is not of the type. Links are not for this function: their ids need a transaction. */
export function scalarOf(type: IndexType, value: unknown): Scalar | undefined {
  switch (type) {
    case 'number':
      return typeof value === 'number' && !Number.isNaN(value) ? value : undefined;
    case 'date':
      return types.isDate(value) ? scalarOf('number', value.getTime()) : undefined;
    case 'boolean':
      return typeof value === 'boolean' ? value : undefined;
    case 'link':
      return undefined;
    default:
      return typeof value === 'string' ? value : undefined;
  }
}
