import { InvalidValue } from '../base/errors.js';
import type { Field } from '../base/field.js';

export function decode(field: Field, bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    throw new InvalidValue('The value must be bytes in UTF-8.', field, bytes);
  }
}
