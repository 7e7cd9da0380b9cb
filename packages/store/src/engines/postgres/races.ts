// PostgreSQL reports some conflicts as a key or a name that is taken: a transaction that this one cannot see took it.
// Only a second attempt tells that from a real duplicate.
import { ConflictError } from '../../errors.js';

/** What the driver throws. */
export interface Failure {
  readonly message?: string;
  /** Only the server's answers have it. Their `code` is an SQLSTATE. */
  readonly severity?: string;
  readonly code?: string;
  readonly detail?: string;
  readonly constraint?: string;
  /** The function of the server that raised it. Unlike the message, it is the same in every language. */
  readonly routine?: string;
}

const UNIQUE_VIOLATION = '23505';
const EXCLUSION_VIOLATION = '23P01';
/** Of a schema, of a table, and of another object. */
const DUPLICATES = ['42P06', '42P07', '42710'];

/** A key that is new in each attempt, such as a new node's id, may clash within the transaction for ever. */
const MOST_CLASHES_RUNNING = 100;

/** For each conflict that was a clash, in how many attempts running its constraint has failed. */
const clashesRunning = new WeakMap<Error, number>();

function isClash({ code = '' }: Failure, sql: string): boolean {
  if (code === UNIQUE_VIOLATION || code === EXCLUSION_VIOLATION) return true;
  return DUPLICATES.includes(code) && /\bIF\s+NOT\s+EXISTS\b/i.test(sql);
}

/** The store looks before it takes a name or a uuid, so a clash of its own is always a conflict. */
export function isOwnClash({ code, constraint }: Failure): boolean {
  return code === UNIQUE_VIOLATION && constraint?.startsWith('adaptree_') === true;
}

/** A conflict, if this is a clash that may pass on another attempt. `previous` ended the attempt before. */
export function asRace(cause: Failure, sql: string, previous: ConflictError | undefined): ConflictError | undefined {
  if (!isClash(cause, sql)) return undefined;
  const before = previous?.cause as Failure | undefined;
  // The message names the constraint, and the detail the key.
  const isSameConstraint = before !== undefined && before.code === cause.code && before.message === cause.message;
  const running = isSameConstraint ? (clashesRunning.get(previous!) ?? 0) + 1 : 1;
  if (isSameConstraint && (before.detail === cause.detail || running >= MOST_CLASHES_RUNNING)) return undefined;
  const conflict = new ConflictError(`Another transaction may have got there first: ${cause.message}.`, { cause });
  clashesRunning.set(conflict, running);
  return conflict;
}
