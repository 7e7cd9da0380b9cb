import { describe } from '@adaptree/interface/internal';
import { StoreError } from '../errors.js';

const AMONG = { store: 'in the store', parent: 'under the same parent', site: 'in the same site' };

/** Two nodes would have the same value in a unique index. It does not tell of the other node, which may be hidden. */
export class UniqueError extends StoreError {
  override readonly name = 'UniqueError';
  override readonly code = 'ERR_STORE_UNIQUE';

  constructor(
    /** The id of the index. */
    readonly index: string,
    /** The value that is taken. For a link, it is the id of the target. */
    readonly value: string | number | boolean | Date,
    among: 'store' | 'parent' | 'site',
    advice = 'Choose another value.',
  ) {
    const shown = typeof value === 'object' ? value.toISOString() : describe(value);
    super(`The index ${describe(index)} is unique, and another node ${AMONG[among]} has ${shown}. ${advice}`);
  }
}

/** An index has yet to be built, or to catch up with what a process without it has written. */
export class IndexNotReadyError extends StoreError {
  override readonly name = 'IndexNotReadyError';
  override readonly code = 'ERR_STORE_INDEX_NOT_READY';

  constructor(
    /** The id of the index. */
    readonly index: string,
    reason: string,
  ) {
    super(`The index ${describe(index)} ${reason}. Try again later, or await store.reindex().`);
  }
}
