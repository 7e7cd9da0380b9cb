import { clone } from '@adaptree/copy';
import { badArgument } from '@adaptree/interface/internal';
import { Field } from '../base/field.js';

export function checkPart(part: unknown, option: string): void {
  if (part != null && !(part instanceof Field)) throw badArgument(option, 'a field, such as new TextLine()', part);
}

/** Sets a property of a bound field, where a subclass may have fixed the original with a getter. */
export function overlay(bound: Field, name: string, value: unknown): void {
  if (value) Object.defineProperty(bound, name, { value, writable: true, enumerable: true, configurable: true });
}

/** A copy of a default, or of a part of one, that shares nothing that can be changed. */
export function unshare(field: Field | undefined, value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  return field?.['unshared']?.(value) ?? clone(value);
}

/** The default for one object. `bound.default` alone does not copy the values of a plain `Field`. */
export function defaultOf(bound: Field): unknown {
  const value = bound.default;
  if (value === bound.missingValue) return missingOf(bound);
  return value === bound['givenDefault'] ? unshare(bound, value) : value;
}

/** The missing value for one object, which shares no collection with another's. */
export function missingOf(field: Field): unknown {
  return field['newMissingValue']();
}

export function hasDefault(field: Field): boolean {
  return !!field.defaultFactory || field['givenDefault'] != null || Object.hasOwn(field, 'default');
}

export function describePart(label: string, part: Field | undefined): string[] {
  return part
    ? [
        `${label}:`,
        ...part
          .getDoc()
          .split('\n')
          .map((line) => line && `  ${line}`),
      ]
    : [];
}
