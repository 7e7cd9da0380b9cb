import { mkdirSync, realpathSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { findUpwards } from '@adaptree/component/internal';
import { alsoProvides } from '@adaptree/interface';
import { badArgument, checkArray, describe, isObject } from '@adaptree/interface/internal';
import { IRoot } from '@adaptree/location';
import { Adopt, NodeChildValidate } from '../behaviors/adopt.js';
import { Nodify } from '../behaviors/nodify.js';
import { Storage } from '../behaviors/storage.js';
import { ChildConstraintError, UnsupportedOperationError } from '../errors.js';
import { plumbing } from '../mapping/plumbing.js';
import type { ChildStorage } from '../mapping/types.js';
import { attempt } from './errors.js';
import { File } from './file.js';
import { Listing, listings } from './listing.js';
import { decodePath, encodePath } from './names.js';
import { forgetRoot, Origin, origins } from './origin.js';
import { save } from './save.js';
import { registerWithSerializer } from './serializing.js';

/** What `new Directory(path)` takes. */
export interface DirectoryOptions {
  /** Names to leave out at every level, such as `node_modules`. They move and go with the directory that they are in. */
  ignore?: readonly string[];
  /** Make the directory, and those above it, at once if it does not exist. */
  create?: boolean;
}

function createChild(ignored: ReadonlySet<string>): Directory {
  const child = new Directory();
  listings.set(child, new Listing(child, createChild, ignored));
  return child;
}

/**
 * A node over a real directory. Children load lazily, in name order, and symbolic links are not followed.
 * Changes stay in memory until `save()`. What cannot be listed or read throws `FileSystemError` when it is asked for.
 */
export class Directory extends plumbing(NodeChildValidate, Adopt, Nodify, Storage)<Directory | File> {
  /** Opens the directory at a path, as an `IRoot`. Without a path, it is a new one, to be put into another. */
  constructor(path?: string | URL, options: DirectoryOptions = {}) {
    super();
    listings.set(
      this,
      new Listing(this, createChild, new Set(checkArray(options.ignore ?? [], 'The option `ignore`'))),
    );
    if (path === undefined) return;
    const given = isObject(path) && 'href' in path ? fileURLToPath(path.href) : path;
    if (typeof given !== 'string' || given === '') throw badArgument('The path', 'a non-empty string or a URL', path);
    const real = attempt('open', this, given, () => {
      if (options.create) mkdirSync(encodePath(given), { recursive: true });
      if (!statSync(encodePath(given)).isDirectory()) throw new Error('it is not a directory.');
      return decodePath(realpathSync.native(encodePath(given), 'buffer'));
    });
    origins.set(this, new Origin(this, real, Symbol(real), true));
    alsoProvides(this, IRoot);
  }

  /** The children, behind every check. */
  override get storage(): ChildStorage<Directory | File> {
    return listings.get(this) as ChildStorage<Directory | File>;
  }

  /** Stores a file or a directory. A name that is a path, or too long, is refused with `KeyError`. */
  override set(name: string, child: Directory | File): this {
    if (child !== this && isObject(child) && origins.get(child)?.isOpened) {
      const message = `Cannot store the opened directory ${origins.get(child)!.path} in ${describe(this)}.`;
      throw new ChildConstraintError(`${message} Store its deepCopy().`, this);
    }
    return super.set(name, child);
  }

  /** A directory in memory that lists the same children, which stay where they are. */
  override copy(): this {
    const copy = super.copy();
    if (origins.get(this)?.isOpened) forgetRoot(copy);
    return copy;
  }

  /**
   * Writes the changes of the whole opened directory that this one is in. Each file is replaced atomically, and only
   * what was deleted through the tree is deleted. If content cannot be written, the disk is put back as it was.
   */
  save(): void {
    const root = findUpwards(this, (node) => !!origins.get(node as object)?.isOpened);
    if (root) return save(root as Directory);
    throw new UnsupportedOperationError(`Cannot save ${describe(this)}: it is in no opened directory.`, this);
  }
}
Object.assign(Directory.prototype, { childConstraints: Object.freeze([Directory, File]) });
registerWithSerializer(Directory);
