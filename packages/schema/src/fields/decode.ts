import { InvalidValue } from '../errors/base.js';
import type { Field } from './field.js';

export function decode(field: Field, bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    throw new InvalidValue('The value must be bytes in UTF-8.', field, bytes);
  }
}
