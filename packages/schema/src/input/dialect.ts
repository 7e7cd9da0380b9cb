import type { Field } from '../base/field.js';
import type { Verdict } from '../validation/walk.js';

/** How one kind of input is read. */
export interface Dialect {
  /** Whether the objects get their defaults, and provide their schemas. */
  readonly completes: boolean;
  /** Whether keys that are no fields are kept. */
  readonly keepsUnknown: boolean;
  /** Whether a nested object that provides its schema is used as it is, with all that it has. */
  readonly keepsProviders: boolean;
  /** Whether nesting past the limit is refused. */
  readonly limitsDepth: boolean;
  /** The value for an input that is given and needs no descent. It throws `Invalid` for one that it cannot read. */
  read(field: Field, input: unknown): unknown;
  /** The same for the key of a plain object. */
  readKey(field: Field, name: string): unknown;
  /** What an object's property stands for, before it is read. */
  shapeMember?(field: Field, input: unknown): unknown;
  /** Whether an input among the items of a collection or a mapping adds none. */
  isLeftOut?(field: Field | undefined, input: unknown): boolean;
  /** Refuses a value that its field would take. */
  screen?(field: Field, value: unknown): Verdict;
}
