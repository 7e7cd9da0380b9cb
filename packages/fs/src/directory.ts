import { fileURLToPath } from 'node:url';
import { findUpwards } from '@adaptree/component/internal';
import { alsoProvides } from '@adaptree/interface';
import { badArgument, describe, isObject, noteNodeClasses, unwrap } from '@adaptree/interface/internal';
import { IRoot } from '@adaptree/location';
import {
  Adopt,
  ChildConstraintError,
  NodeChildValidate,
  Nodify,
  plumbing,
  Storage,
  UnsupportedOperationError,
  type ChildStorage,
} from '@adaptree/tree';
import { addShownState, ceaseToBeRoot, isReserved } from '@adaptree/tree/internal';
import { shownStateOf } from './appearance.js';
import { attempt } from './errors.js';
import { File } from './file.js';
import { ignoring, type IsIgnored } from './ignore.js';
import { Listing, listings } from './listing.js';
import { openDirectory } from './opening.js';
import { isOpened, Origin, origins } from './origin.js';
import { save } from './saving/save.js';
import { registerWithSerializer } from './serializing.js';

/** What `new Directory(path)` takes. */
export interface DirectoryOptions {
  /**
   * Names to leave out at every level. In one, `*` is any characters, and a last `/` means a directory: `*.log`,
   * `node_modules/`. What is left out still moves and goes with the directory that it is in.
   */
  ignore?: readonly string[];
  /** Make the directory, and those above it, at once if it does not exist. */
  create?: boolean;
}

function createChild(isIgnored: IsIgnored): Directory {
  const child = new Directory();
  listings.set(child, new Listing(child, createChild, isIgnored));
  return child;
}

/**
 * A node over a real directory. Children load lazily, in name order, and symbolic links are not followed.
 * Changes stay in memory until `save()`. What cannot be listed or read throws `FileSystemError` when it is asked for.
 * @example
 * ```ts
 * import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
 * import { tmpdir } from 'node:os';
 * import { join } from 'node:path';
 * import { Directory, File } from 'adaptree/tree/fs';
 *
 * const path = mkdtempSync(join(tmpdir(), 'notes-'));
 * const notes = new Directory(path).set('todo.txt', new File('Water the plants'));
 * readdirSync(path); // => []
 * notes.save();
 * readdirSync(path); // => ['todo.txt']
 * rmSync(path, { recursive: true });
 * ```
 */
export class Directory extends plumbing(NodeChildValidate, Adopt, Nodify, Storage)<Directory | File> {
  /** Opens the directory at a path, as an `IRoot`. Without a path, it is a new one, to be put into another. */
  constructor(path?: string | URL, options: DirectoryOptions = {}) {
    super();
    listings.set(this, new Listing(this, createChild, ignoring(options.ignore ?? [])));
    if (path === undefined) return;
    const given = isObject(path) && 'href' in path ? fileURLToPath(path.href) : path;
    if (typeof given !== 'string' || given === '') throw badArgument('The path', 'a non-empty string or a URL', path);
    const real = attempt('open', this, given, () => openDirectory(given, options.create ?? false));
    origins.set(this, new Origin(this, 'opened', 'directory', real));
    alsoProvides(this, IRoot);
  }

  /** The children, behind every check. */
  override get storage(): ChildStorage<Directory | File> {
    return listings.get(this) as ChildStorage<Directory | File>;
  }

  /** Stores a file or a directory. A name that is a path, or too long, is refused with `KeyError`. */
  override set(name: string, child: Directory | File): this {
    if (child !== this && isObject(child) && isOpened(child)) {
      const message = `Cannot store the opened directory ${origins.get(child)!.path} in ${describe(this)}.`;
      throw new ChildConstraintError(`${message} Store its deepCopy().`, this);
    }
    return super.set(name, child);
  }

  /** A directory in memory that lists the same children, which stay where they are. */
  override copy(): this {
    const copy = super.copy();
    if (isOpened(this)) ceaseToBeRoot(copy);
    return copy;
  }

  /**
   * Writes the changes of the whole opened directory that this one is in, with its moves to and from other opened
   * directories. It deletes only what was deleted through the tree. If it fails, the disk is put back as it was; if it
   * is killed, the next opening does that.
   * @throws FileSystemError also if another program has changed a file that the save would overwrite or delete.
   */
  save(): void {
    const root = findUpwards(unwrap(this), (node) => isOpened(node as object));
    if (root) return save(unwrap(root as Directory));
    throw new UnsupportedOperationError(`Cannot save ${describe(this)}: it is in no opened directory.`, this);
  }
}
noteNodeClasses(Directory);
Object.assign(Directory.prototype, { childConstraints: Object.freeze([Directory, File]) });
Object.defineProperty(Directory.prototype, isReserved, {
  value(this: Directory, name: string): boolean {
    return listings.get(this)!.hides(name);
  },
});
addShownState(File.prototype, shownStateOf);
registerWithSerializer(Directory);
