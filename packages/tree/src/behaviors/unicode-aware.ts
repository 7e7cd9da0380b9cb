import { defineInterface, InvalidArgumentError, type Interface } from '@adaptree/interface';
import { innerKey } from '../mapping/base.js';
import { builtIn } from '../mapping/plumbing.js';
import type { Behavior } from '../mapping/types.js';
import { isBytes } from '../structure/bytes.js';

/** The members that `UnicodeAware` widens. */
export interface UnicodeAwareMembers<Child = unknown> {
  /** Takes a key in UTF-8 too. */
  get(key: Uint8Array): Child | undefined;
  /** Takes a key or a value in UTF-8 too. */
  set(key: string | Uint8Array, child: Child | Uint8Array): this;
  /** Takes a key in UTF-8 too. */
  delete(key: Uint8Array): boolean;
  /** Takes a key in UTF-8 too. */
  has(key: Uint8Array): boolean;
}

/** The type of `UnicodeAware`. */
export interface UnicodeAwareBehavior extends Behavior {
  readonly '~members': UnicodeAwareMembers<this['~child']>;
}

/** A node with `UnicodeAware`. */
export const IUnicodeAware: Interface = defineInterface('adaptree.tree.IUnicodeAware');

function decoded(value: unknown, what: string): unknown {
  try {
    return isBytes(value) ? new TextDecoder('utf-8', { fatal: true }).decode(value) : value;
  } catch (cause) {
    throw new InvalidArgumentError(`The bytes of the ${what} are not valid UTF-8. Decode them first.`, { cause });
  }
}

function normalized(key: string): string {
  const text = decoded(key, 'key');
  return typeof text === 'string' ? text.normalize('NFC') : key;
}

/** Keys and values that are bytes are decoded as UTF-8, and keys are normalised to NFC. */
export const UnicodeAware: UnicodeAwareBehavior = builtIn(
  'UnicodeAware',
  { provides: [IUnicodeAware] },
  (Base) =>
    class extends Base {
      override get(key: string): unknown {
        return super.get(normalized(key));
      }

      override set(key: string, child: unknown): this {
        return super.set(normalized(key), decoded(child, 'value'));
      }

      override delete(key: string): boolean {
        return super.delete(normalized(key));
      }

      override [innerKey](key: string): string | undefined {
        return super[innerKey](normalized(key));
      }
    },
);
