import { ConflictError, ConnectionError, DatabaseError, ReadOnlyError } from '../errors.js';

interface Failure {
  readonly message?: string;
  /** Only the server's answers have it. Their `code` is an SQLSTATE. */
  readonly severity?: string;
  readonly code?: string;
  readonly schema?: string;
}

interface FailedStatement {
  readonly text: string;
  /** Whether it is the store's, and not a plugin's. */
  readonly isOwn: boolean;
}

/** Of a table, and of another object. */
const DUPLICATES = ['42P07', '42710'];
const SERIALIZATION_FAILURE = '40001';
const DEADLOCK = '40P01';
const UNIQUE_VIOLATION = '23505';
const READ_ONLY = '25006';
const DISK_FULL = '53100';
/** No such prepared statement, and one too many. */
const WRONGLY_PREPARED = ['26000', '42P05'];

/** Whether the session has ended: the network failed, or the server is going down. */
export function isLost(error: unknown): boolean {
  const { severity, code = '' } = error as Failure;
  return severity === undefined || severity === 'FATAL' || severity === 'PANIC' || /^(08|57P)/.test(code);
}

/** Whether our error comes of a session that has other prepared statements than it was given, as behind a pooler. */
export function isOfAnotherSession(error: unknown): boolean {
  return error instanceof DatabaseError && WRONGLY_PREPARED.includes((error.cause as Failure).code!);
}

export function reasonOf(error: unknown): string {
  // Where a host has several addresses, Node's error has no message.
  return (error as Failure).message || String((error as Failure).code);
}

/** Whether two transactions made the same thing at once, so that a second try would find it there. */
function isRace({ code, schema }: Failure, { text, isOwn }: FailedStatement): boolean {
  // The store looks before it takes a name, and so does PostgreSQL before it adds to its catalog.
  if (code === UNIQUE_VIOLATION) return isOwn || schema === 'pg_catalog';
  return DUPLICATES.includes(code!) && /\bIF\s+NOT\s+EXISTS\b/i.test(text);
}

/** Our error for the driver's. */
export function translate(cause: unknown, label: string, statement: FailedStatement): Error {
  const { code } = cause as Failure;
  const reason = reasonOf(cause);
  if (code === SERIALIZATION_FAILURE || code === DEADLOCK || isRace(cause as Failure, statement)) {
    return new ConflictError(`Another transaction got in the way: ${reason}.`, { cause });
  }
  if (code === DISK_FULL) {
    return new DatabaseError(`The disk of ${label} is full. Nothing is saved. Make room, and try again.`, { cause });
  }
  if (code === READ_ONLY) {
    const advice = 'Write in store.transaction(), and to a server that is no standby.';
    return new ReadOnlyError(`PostgreSQL refused to write: ${reason}. ${advice}`, { cause });
  }
  if (isLost(cause)) {
    return new ConnectionError(`The connection to ${label} was lost: ${reason}. Nothing is saved.`, { cause });
  }
  return new DatabaseError(`PostgreSQL refused a statement on ${label}: ${reason}`, { cause });
}
