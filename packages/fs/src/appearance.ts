import { decodeText } from '@adaptree/tree/internal';
import { digestOf } from './baseline.js';
import { readInChunks } from './disk.js';
import { ifPossible } from './errors.js';
import { unsaved, type File } from './file.js';
import { origins, sourceOf } from './origin.js';

const MOST_BYTES_SHOWN = 1024;

/** A look at a file is no read that a later save could rely on, so this goes past `bytes`. */
function chunksOf(file: File): Iterable<Uint8Array> {
  const bytes = unsaved.get(file);
  return bytes ? [bytes] : readInChunks(sourceOf(origins.get(file)!), file.kind);
}

function contentShown(file: File): Record<string, unknown> {
  const { byteLength } = file;
  if (byteLength > MOST_BYTES_SHOWN) {
    const content = {
      byteLength,
      // A comparison calls a getter, while printing does not.
      get sha256(): string {
        return digestOf(chunksOf(file));
      },
    };
    return { content };
  }
  const bytes = Buffer.concat(Array.from(chunksOf(file), (chunk) => Buffer.from(chunk)));
  const text = ifPossible(() => decodeText(bytes));
  const isPlainText = text !== undefined && bytes.equals(Buffer.from(text));
  if (file.kind === 'symlink') return { linkTarget: isPlainText ? text : bytes };
  return isPlainText ? { text } : { bytes };
}

/** What tells a file from another when it is printed or compared. */
export function shownStateOf(file: File): Record<string, unknown> {
  if (file.kind === 'other') return { kind: file.kind };
  try {
    return contentShown(file);
  } catch (error) {
    return { unreadable: (error as Error).message };
  }
}
