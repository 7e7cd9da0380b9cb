import { ConflictError, ConnectionError, DatabaseError, ReadOnlyError } from '../../errors.js';
import { isOwnClash, type Failure } from './races.js';

const SERIALIZATION_FAILURE = '40001';
const DEADLOCK = '40P01';
const LOCK_NOT_AVAILABLE = '55P03';
const READ_ONLY = '25006';
const NOT_SUPPORTED = '0A000';
const CANCELLED = '57014';
const DISK_FULL = '53100';
/** No such prepared statement, and one too many. */
const WRONGLY_PREPARED = ['26000', '42P05'];

const FINER_LOCKS =
  'If transactions that share no node conflict, raise the settings max_pred_locks_per_transaction to 1024 and ' +
  'max_pred_locks_per_page to 64 on the server.';

/** Whether the session has ended: the network failed, or the server is going down. */
export function isLost(error: unknown): boolean {
  const { severity, code = '' } = error as Failure;
  return severity === undefined || severity === 'FATAL' || severity === 'PANIC' || /^(08|57P)/.test(code);
}

/** Whether the server stopped the statement, as it does at `statement_timeout`. */
export function isCancelled(error: unknown): boolean {
  return (error as Failure).code === CANCELLED;
}

/** Whether the session has other prepared statements than it was given. */
export function isWronglyPrepared(error: unknown): boolean {
  return WRONGLY_PREPARED.includes((error as Failure | undefined)?.code ?? '');
}

/** A standby refuses a writer at `BEGIN` already, as it does not have the level `SERIALIZABLE`. */
export function refusesWrites(error: unknown, sql: string): boolean {
  const { code } = error as Failure;
  return code === READ_ONLY || (code === NOT_SUPPORTED && sql.startsWith('BEGIN ISOLATION LEVEL SERIALIZABLE'));
}

export function reasonOf(error: unknown): string {
  // Where a host has several addresses, Node's error has no message.
  return (error as Failure).message || String((error as Failure).code);
}

/** `NOWAIT` fails with the same code. Whoever wrote that wants to hear of it, and not to wait by running again. */
function isLockTimeout({ code, routine }: Failure): boolean {
  return code === LOCK_NOT_AVAILABLE && routine === 'ProcessInterrupts';
}

/** Our error for the driver's. */
export function translate(cause: unknown, label: string, sql: string): Error {
  const failure = cause as Failure;
  const { code } = failure;
  const reason = reasonOf(cause);
  if (code === SERIALIZATION_FAILURE || code === DEADLOCK || isLockTimeout(failure) || isOwnClash(failure)) {
    // Only a conflict that comes of the locks of reads has this detail, which is never translated.
    const advice = code === SERIALIZATION_FAILURE && failure.detail?.startsWith('Reason code') ? ` ${FINER_LOCKS}` : '';
    return new ConflictError(`Another transaction got in the way: ${reason}.${advice}`, { cause });
  }
  if (code === DISK_FULL) {
    return new DatabaseError(`The disk of ${label} is full. Nothing is saved. Make room, and try again.`, { cause });
  }
  if (refusesWrites(cause, sql)) {
    const advice = 'Write in store.transaction(), and to a server that is no standby.';
    return new ReadOnlyError(`PostgreSQL refused to write: ${reason}. ${advice}`, { cause });
  }
  if (isLost(cause)) {
    return new ConnectionError(`The connection to ${label} was lost: ${reason}. Nothing is saved.`, { cause });
  }
  return new DatabaseError(`PostgreSQL refused a statement on ${label}: ${reason}`, { cause });
}
