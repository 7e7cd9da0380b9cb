import type { Field } from '../base/field.js';
import { InvalidValue } from '../errors/values.js';

export function decode(field: Field, bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    throw new InvalidValue('The value must be bytes in UTF-8.', field, bytes);
  }
}
