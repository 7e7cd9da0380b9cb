// An import reads a file. A stream is put into one first, so that a slow sender holds no lock, and an attempt that
// conflicts can be repeated.
import { randomBytes } from 'node:crypto';
import { open, rm, type FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { badArgument, describe } from '@adaptree/interface/internal';
import { ImportError } from '../errors.js';
import { fileError } from '../exports/target.js';
import type { Task } from '../operating/task.js';
import { LineCounter } from './lines.js';

const CHUNK = 2 ** 19;

type Chunks = AsyncIterable<Uint8Array | string>;

/** Bytes in UTF-8, which can be read any number of times. */
export class Source {
  /** How many bytes the latest reading has given. */
  position = 0;

  constructor(
    private readonly file: FileHandle,
    readonly size: number,
  ) {}

  async *read(): AsyncGenerator<Buffer> {
    for (this.position = 0; this.position < this.size;) {
      const length = Math.min(CHUNK, this.size - this.position);
      const { buffer, bytesRead } = await this.file.read(Buffer.allocUnsafe(length), 0, length, this.position);
      if (bytesRead === 0) return;
      this.position += bytesRead;
      yield buffer.subarray(0, bytesRead);
    }
  }

  close(): Promise<void> {
    return this.file.close();
  }
}

/** Windows PowerShell writes what is redirected in UTF-16. */
function utf16In(start: Buffer): string | undefined {
  if (start[0] === 0xff && start[1] === 0xfe) return 'utf-16le';
  return start[0] === 0xfe && start[1] === 0xff ? 'utf-16be' : undefined;
}

async function* bytesOf(chunks: Chunks, task: Task): AsyncGenerator<Buffer> {
  const iterator = chunks[Symbol.asyncIterator]();
  // A piece of text may end between the two halves of a character.
  let half = '';
  try {
    for (let next = await task.waitFor(iterator.next()); !next.done; next = await task.waitFor(iterator.next())) {
      const chunk = next.value;
      if (ArrayBuffer.isView(chunk)) {
        yield Buffer.from(chunk.buffer, chunk.byteOffset, chunk.byteLength);
      } else if (typeof chunk === 'string') {
        const text = half + chunk;
        half = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
        yield Buffer.from(text.slice(0, text.length - half.length));
      } else {
        throw badArgument('store.import: each chunk of the source', 'bytes or a string', chunk);
      }
    }
  } finally {
    // One that is waiting for its sender would end only after that.
    iterator.return?.().catch(() => {});
  }
}

async function* inUtf8(chunks: AsyncIterable<Buffer>, counter: LineCounter): AsyncGenerator<Buffer> {
  let start: Buffer | undefined = Buffer.alloc(0);
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for await (let chunk of chunks) {
    if (start) {
      chunk = start = Buffer.concat([start, chunk]);
      if (chunk.length < 2) continue;
      const encoding = utf16In(chunk);
      if (encoding) decoder = new TextDecoder(encoding, { fatal: true });
      start = undefined;
    }
    try {
      if (decoder) chunk = Buffer.from(decoder.decode(chunk, { stream: true }));
    } catch (cause) {
      throw new ImportError(counter.number, 'its UTF-16 is damaged, here or further on. Export it again.', { cause });
    }
    yield chunk;
  }
  if (start) yield start;
}

async function spool(chunks: Chunks, task: Task): Promise<Source> {
  const path = join(tmpdir(), `adaptree-import-${randomBytes(9).toString('hex')}`);
  const refuse = (error: unknown): never => {
    throw fileError(error, `Cannot keep the export in ${describe(tmpdir())}`);
  };
  const file = await open(path, 'wx+', 0o600).catch(refuse);
  try {
    // It stays while it is open, and so no crash leaves it behind.
    await rm(path);
    const counter = new LineCounter();
    let size = 0;
    for await (const chunk of inUtf8(bytesOf(chunks, task), counter)) {
      counter.pass(chunk);
      await file.appendFile(chunk).catch(refuse);
      size += chunk.length;
    }
    return new Source(file, size);
  } catch (error) {
    await file.close();
    throw error;
  }
}

async function openFile(path: string, task: Task): Promise<Source> {
  const file = await open(path);
  let source: Source | undefined;
  try {
    const stats = await file.stat();
    if (stats.isFile() && !utf16In((await file.read(Buffer.alloc(2), 0, 2, 0)).buffer)) {
      return (source = new Source(file, stats.size));
    }
    return await spool(file.createReadStream(), task);
  } finally {
    if (!source) await file.close();
  }
}

export async function openSource(given: string | Chunks, task: Task): Promise<Source> {
  if (typeof given === 'string') {
    return openFile(given, task).catch((error) => {
      throw fileError(error, `Cannot read ${describe(given)}`);
    });
  }
  if (typeof given?.[Symbol.asyncIterator] === 'function') return spool(given, task);
  throw badArgument('store.import: the source', 'the path of a file, or a Readable', given);
}
