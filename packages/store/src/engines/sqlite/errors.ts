import { ConflictError, ConnectionError, DatabaseError, ReadOnlyError, StoreFormatError } from '../../errors.js';

/** The primary result codes that get a message of their own. */
const CODES = new Map([
  [5, 'BUSY'],
  [8, 'READONLY'],
  [10, 'IOERR'],
  [11, 'CORRUPT'],
  [13, 'FULL'],
  [14, 'CANTOPEN'],
  [26, 'NOTADB'],
]);

/** Our error for one of either driver. */
export function translate(cause: unknown, label: string, isRead = false): Error {
  const { errcode, code, message } = cause as { errcode?: number; code?: string; message: string };
  const kind = errcode === undefined ? code?.split('_')[1] : CODES.get(errcode & 0xff);
  if (kind === 'READONLY' && isRead) {
    return new ReadOnlyError('A statement in store.read() would write. Use store.transaction().', { cause });
  }
  switch (kind) {
    case 'BUSY':
      return new ConflictError(`Another connection is writing to ${label}.`, { cause });
    case 'FULL':
      return new DatabaseError(`The disk of ${label} is full. Nothing is saved. Make room, and try again.`, { cause });
    case 'IOERR':
      return new DatabaseError(`The disk of ${label} failed, or is full: ${message}.`, { cause });
    case 'NOTADB':
      return new StoreFormatError(`${label} is not a SQLite database. Check the path.`, { cause });
    case 'CORRUPT':
      return new StoreFormatError(`${label} is damaged: ${message}. Restore it from a backup.`, { cause });
    case 'CANTOPEN':
      return cannotOpen(cause, label);
    default:
      return new DatabaseError(`SQLite refused a statement on ${label}: ${message}`, { cause });
  }
}

export function cannotOpen(cause: unknown, label: string): Error {
  const advice = 'It must be a file, in a folder that exists and that this process may write to.';
  return new ConnectionError(`Cannot open ${label}. ${advice}`, { cause });
}
