import { badArgument, describe, noteNodeClasses } from '@adaptree/interface/internal';
import { Adopt, DictStorage, NodeChildValidate, Nodify, plumbing } from '@adaptree/tree';
import { decodeText, isBytes, Slot } from '@adaptree/tree/internal';
import { read, readInChunks, statOrThrow } from './disk.js';
import type { FileKind } from './kinds.js';
import { encodeLike, MARK_LENGTH } from './encoding.js';
import { attempt, FileSystemError, ifPossible } from './errors.js';
import { decodePath } from './names.js';
import { entryOf, noteGivenUp, origins, sourceOf } from './origin.js';

export const fileKinds = new Slot<FileKind>('fileKind', (kind) => kind);
/** What the next save writes: the bytes of a file, or the target of a link. They are never changed in place. */
export const unsaved: Slot<Uint8Array> = new Slot<Uint8Array>('unsaved', (bytes) => bytes);

/**
 * The content from memory or from disk. For a link, that is its target.
 * A read `inPassing`, as for a backup, does not make the user aware of what another program has written.
 */
export function contentOf(file: File, { inPassing = false } = {}): Uint8Array {
  const pending = unsaved.get(file);
  if (pending) return pending;
  const path = sourceOf(origins.get(file)!);
  const bytes = attempt('read', file, path, () => read(path, file.kind));
  const baseline = entryOf(file)?.baseline;
  if (inPassing) baseline?.noteContentIfFirst(bytes);
  else baseline?.noteContent(bytes);
  return bytes;
}

/** Enough of the content to hold a byte order mark, or nothing if there is none to be read. */
function startOf(file: File): Uint8Array | undefined {
  if (file.kind !== 'file') return undefined;
  const origin = origins.get(file);
  if (unsaved.get(file) || !origin) return unsaved.get(file);
  return ifPossible(() => {
    const [start] = readInChunks(sourceOf(origin), 'file', MARK_LENGTH);
    return start;
  });
}

function failure(file: File, reason: string, options?: ErrorOptions): FileSystemError {
  const path = origins.get(file)?.path ?? '';
  return new FileSystemError(`Could not read ${path || describe(file)}: ${reason}`, file, path, options);
}

/**
 * A file in a `Directory`, or a link or a special file there. It is a node without children.
 * @example
 * ```ts
 * import { File } from 'adaptree/tree/fs';
 *
 * const file = new File('Hello');
 * file.text += '!';
 * file.bytes.length; // => 6
 * ```
 */
export class File extends plumbing(NodeChildValidate, Adopt, Nodify, DictStorage)<never> {
  /** A new file, in memory until the directory that it is put in is saved. */
  constructor(content: string | Uint8Array = '') {
    super();
    if (typeof content === 'string') this.text = content;
    else this.bytes = content;
  }

  /** What it stands for. Only a `'file'` has content; assigning content makes it one. */
  get kind(): FileKind {
    return fileKinds.get(this) ?? 'file';
  }

  /** A copy of its content. Each read goes to the disk, unless there is an unsaved change. */
  get bytes(): Uint8Array {
    if (this.kind === 'symlink') throw failure(this, 'it is a symbolic link, and those are not followed.');
    return unsaved.get(this)?.slice() ?? contentOf(this);
  }

  set bytes(bytes: Uint8Array) {
    if (!isBytes(bytes)) throw badArgument('The content of a file', 'a string or bytes', bytes);
    noteGivenUp(this);
    unsaved.set(this, new Uint8Array(bytes));
    fileKinds.set(this, 'file');
  }

  /** Its content as text: UTF-8, or UTF-16 after a byte order mark. Assigning keeps the mark and the encoding. */
  get text(): string {
    const { bytes } = this;
    try {
      return decodeText(bytes);
    } catch (cause) {
      throw failure(this, 'it is not text in UTF-8. Read `bytes` and decode them.', { cause });
    }
  }

  set text(text: string) {
    if (typeof text !== 'string') throw badArgument('The text of a file', 'a string', text);
    this.bytes = encodeLike(startOf(this) ?? new Uint8Array(), text);
  }

  /** The length of its content, found without reading it; 0 for a link or a special file. (`size` counts children.) */
  get byteLength(): number {
    if (this.kind !== 'file') return 0;
    const bytes = unsaved.get(this);
    if (bytes) return bytes.length;
    const path = sourceOf(origins.get(this)!);
    return attempt('read', this, path, () => Number(statOrThrow(path).size));
  }

  /** Where a symbolic link points, as it is written there. Otherwise `null`. */
  get linkTarget(): string | null {
    return this.kind === 'symlink' ? decodePath(Buffer.from(contentOf(this))) : null;
  }
}
noteNodeClasses(File);
Object.assign(File.prototype, { childConstraints: Object.freeze([]) });
