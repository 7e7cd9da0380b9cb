// Where an export goes. A file is there whole or not at all.
import { randomBytes } from 'node:crypto';
import { open, realpath, rename, rm, stat } from 'node:fs/promises';
import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { badArgument, describe } from '@adaptree/interface/internal';
import { StoreError } from '../errors.js';
import type { ExportStream } from '../types.js';

const SQLITE_MAGIC = 'SQLite format 3\0';

export function checkTarget(target: string | ExportStream): void {
  if (typeof target === 'string' ? target !== '' : typeof (target as Writable | undefined)?.on === 'function') return;
  throw badArgument('store.export: the target', 'the path of a file, or a Writable', target);
}

/** Our error for one of the file system. Any other stays as it is. */
export function fileError(cause: unknown, problem: string): unknown {
  const { syscall, message } = Object(cause) as NodeJS.ErrnoException;
  return syscall
    ? new StoreError(`${problem}: ${message}. Check the path, its rights and the disk.`, { cause })
    : cause;
}

async function refuseDatabase(path: string): Promise<void> {
  const file = await open(path);
  const { buffer } = await file.read(Buffer.alloc(SQLITE_MAGIC.length)).finally(() => file.close());
  if (buffer.toString('latin1') !== SQLITE_MAGIC) return;
  throw new StoreError(`${describe(path)} is a database, which the export would replace. Choose another file.`);
}

async function writeFile(path: string, texts: AsyncIterable<string>): Promise<void> {
  const present = await stat(path).catch(() => undefined);
  if (present?.isFile()) await refuseDatabase(path);
  // A pipe or a device cannot be replaced.
  const isDirect = present !== undefined && !present.isFile();
  const final = present?.isFile() ? await realpath(path) : path;
  const written = isDirect ? final : `${final}.${randomBytes(6).toString('hex')}.part`;
  const file = await open(written, isDirect ? 'w' : 'wx', present?.mode);
  try {
    try {
      for await (const text of texts) await file.appendFile(text);
      if (!isDirect) await file.sync();
    } finally {
      await file.close();
    }
    if (!isDirect) await rename(written, final);
  } catch (error) {
    if (!isDirect) await rm(written, { force: true });
    throw error;
  }
}

export async function writeTo(
  target: string | ExportStream,
  texts: AsyncIterable<string>,
  signal: AbortSignal | undefined,
): Promise<void> {
  try {
    if (typeof target === 'string') await writeFile(target, texts);
    else await pipeline(texts, target as Writable, { signal });
  } catch (error) {
    signal?.throwIfAborted();
    throw typeof target === 'string' ? fileError(error, `Cannot write ${describe(target)}`) : error;
  }
}
