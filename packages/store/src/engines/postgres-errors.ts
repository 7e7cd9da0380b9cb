import { ConflictError, ConnectionError, DatabaseError, ReadOnlyError } from '../errors.js';

interface Failure {
  readonly message?: string;
  /** Only the server's answers have it. Their `code` is an SQLSTATE. */
  readonly severity?: string;
  readonly code?: string;
}

const SERIALIZATION_FAILURE = '40001';
const DEADLOCK = '40P01';
const UNIQUE_VIOLATION = '23505';
const READ_ONLY = '25006';
const DISK_FULL = '53100';

/** Whether the session has ended: the network failed, or the server is going down. */
export function isLost(error: unknown): boolean {
  const { severity, code = '' } = error as Failure;
  return severity === undefined || severity === 'FATAL' || severity === 'PANIC' || /^(08|57P)/.test(code);
}

export function reasonOf(error: unknown): string {
  // Where a host has several addresses, Node's error has no message.
  return (error as Failure).message || String((error as Failure).code);
}

/** Our error for the driver's. The store looks before it takes a name, so a clash in its `own` statements is a race. */
export function translate(cause: unknown, label: string, isOwn: boolean): Error {
  const { code } = cause as Failure;
  const reason = reasonOf(cause);
  if (code === SERIALIZATION_FAILURE || code === DEADLOCK || (isOwn && code === UNIQUE_VIOLATION)) {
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
