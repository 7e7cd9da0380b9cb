import { isUtf8 } from 'node:buffer';
import { dirname, sep } from 'node:path';
import { describe } from '@adaptree/interface/internal';
import { KeyError } from '@adaptree/tree';

const ESCAPED_BYTE = /([\uDC80-\uDCFF])/u;
const MOST_BYTES = 255;

/** A name need not be UTF-8. Then each byte above 127 becomes a lone surrogate, which no valid name has. */
export function decodeName(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return String.fromCharCode(...Array.from(bytes, (byte) => (byte < 0x80 ? byte : 0xdc00 + byte)));
}

export function encodePath(path: string): Buffer {
  if (!ESCAPED_BYTE.test(path)) return Buffer.from(path);
  const parts = path.split(ESCAPED_BYTE);
  return Buffer.concat(
    parts.map((part, index) => Buffer.from(index % 2 ? [part.charCodeAt(0) - 0xdc00] : Buffer.from(part))),
  );
}

export function decodePath(bytes: Buffer): string {
  const names = bytes.toString('latin1').split(sep);
  return names.map((name) => decodeName(Buffer.from(name, 'latin1'))).join(sep);
}

export function childPath(directory: string, name: string): string {
  return directory.endsWith(sep) ? directory + name : directory + sep + name;
}

/** A path, and those of the directories above it. */
export function upwardsFrom(path: string): string[] {
  const paths = [path];
  for (let each = path; each !== dirname(each); each = dirname(each)) paths.push(dirname(each));
  return paths;
}

/** Windows also reads a backslash and a colon as ways out, and drops dots and spaces at the end. */
const FORBIDDEN = sep === '/' ? /^\.{0,2}$|[/\0]/ : /^$|[/\\:\0]|[. ]$/;

/** Why a directory cannot have this name in it, if it cannot. */
export function problemWith(name: string): string | undefined {
  const bytes = encodePath(name);
  if (FORBIDDEN.test(name)) return 'it must be a single name, and no path';
  if (decodeName(bytes) !== name) return 'it is not valid Unicode';
  return bytes.length > MOST_BYTES ? `it is longer than ${MOST_BYTES} bytes` : undefined;
}

export function checkName(directory: object, name: string): void {
  const problem = problemWith(name);
  if (!problem) return;
  throw new KeyError(`${describe(name)} cannot be in ${describe(directory)}: ${problem}.`, directory, name);
}
