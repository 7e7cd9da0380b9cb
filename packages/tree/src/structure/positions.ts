import { badArgument } from '@adaptree/interface/internal';

export function checkInteger(value: unknown, argument: string): number {
  if (Number.isInteger(value)) return value as number;
  throw badArgument(argument, 'an integer', value);
}

/** An index from the start. A negative one counts from the end. The result may be out of range. */
export function fromStart(index: unknown, length: number): number {
  const checked = checkInteger(index, 'The index');
  return checked < 0 ? checked + length : checked;
}

export function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}
