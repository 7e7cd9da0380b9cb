// How ids, names and uuids are written in the columns that are searched.
import { createHash, randomBytes } from 'node:crypto';

/** It sorts first, far from the new ids: PostgreSQL counts an insert as a conflict with all who read that index page. */
export const ROOT_ID = '0-root';
export const MOST_CODE_POINTS = 500;

/** The time comes first, so that new rows lie together in the indexes. The 96 random bits make it unique. */
export function newId(): string {
  return Date.now().toString(36).padStart(9, '0') + randomBytes(12).toString('base64url');
}

/** Whether it could be the id of a row. Anything else need not, and with a `\0` cannot, be looked up. */
export function mayBeId(id: string): boolean {
  return /^[\w-]{1,64}$/.test(id);
}

export function isTooLong(name: string): boolean {
  return name.length > MOST_CODE_POINTS && (name.length > 2 * MOST_CODE_POINTS || [...name].length > MOST_CODE_POINTS);
}

/**
 * A column of text holds neither `\0` nor a lone surrogate, so those and the backslash are written `\d800`.
 * At five bytes each, the longest name still fits the 2,704 bytes of a row in a PostgreSQL index.
 */
export function encodeName(name: string): string {
  if (!/[\0\\\ud800-\udfff]/.test(name)) return name;
  return name.replace(/[\0\\\p{Surrogate}]/gu, (unit) => `\\${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function decodeName(text: string): string {
  if (!text.includes('\\')) return text;
  return text.replace(/\\([0-9a-f]{4})/g, (_, digits: string) => String.fromCharCode(parseInt(digits, 16)));
}

/** Any text may be assigned as a uuid. One that is too long for an index is filed under its digest. */
export function encodeUuid(uuid: string): string {
  const text = encodeName(uuid);
  return isTooLong(uuid) ? `\\#${createHash('sha256').update(text).digest('hex')}` : text;
}
