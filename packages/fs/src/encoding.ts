const MARK = '\uFEFF';

/** So many bytes tell whether a file has a byte order mark. */
export const MARK_LENGTH = 3;

/** Encodes the new text of a file that starts with `start`, keeping its byte order mark and the encoding it announces. */
export function encodeLike(start: Uint8Array, text: string): Uint8Array {
  const head = Buffer.from(start.subarray(0, MARK_LENGTH)).toString('hex');
  const marked = text.startsWith(MARK) ? text : MARK + text;
  if (head === 'efbbbf') return Buffer.from(marked);
  if (!head.startsWith('fffe') && !head.startsWith('feff')) return Buffer.from(text);
  // The way through UTF-8 replaces lone surrogates, which could not be read back.
  const littleEndian = Buffer.from(Buffer.from(marked).toString(), 'utf16le');
  return head.startsWith('fffe') ? littleEndian : littleEndian.swap16();
}
