import { copyHook, type CopyOf, type RegisterCallback } from '@adaptree/copy';
import { ceaseToBeRoot, Slot } from '@adaptree/tree/internal';
import { Baseline } from './baseline.js';
import type { EntryKind } from './kinds.js';
import { FileSystemError } from './errors.js';
import { childPath } from './names.js';

/**
 * An opened directory and the `entry` of a node in it are the nodes' own, for a save to change. A copy has only
 * `borrowed` the content of its original.
 */
type Role = 'opened' | 'entry' | 'borrowed';

/** Where on disk a node's content is, as long as it is not all in memory. It follows the disk, and not the tree. */
export class Origin {
  /** Set once a save has deleted or replaced what was there. */
  isGone = false;
  readonly baseline = new Baseline();

  constructor(
    readonly node: object,
    readonly role: Role,
    readonly kind: EntryKind,
    /** Its name in `directory`, or without one the whole path. */
    public name: string,
    public directory?: Origin,
  ) {
    if (role === 'borrowed') track(this);
  }

  get path(): string {
    let path = this.name;
    for (let above = this.directory; above; above = above.directory) path = childPath(above.name, path);
    return path;
  }

  /** The opened directory that it is in on disk. */
  get top(): Origin {
    let top = this.directory ?? this;
    while (top.directory) top = top.directory;
    return top;
  }

  /** The origin of a node that is made for one of the names in this directory. */
  ofChild(child: object, name: string, kind: EntryKind): Origin {
    const origin =
      this.role === 'borrowed'
        ? new Origin(child, 'borrowed', kind, childPath(this.path, name))
        : new Origin(child, 'entry', kind, name, this);
    origin.isGone = this.isGone;
    return origin;
  }

  borrowedBy(copy: object): Origin {
    const origin = new Origin(copy, 'borrowed', this.kind, this.path);
    origin.isGone = this.isGone;
    return origin;
  }

  [copyHook](_toplevel: unknown, register: RegisterCallback, copyOf: CopyOf): Origin {
    const copy = copyOf(this.node);
    // A copy of an opened directory can go anywhere, and paths must not start at it.
    if (this.role === 'opened') register(() => ceaseToBeRoot(copy));
    return this.borrowedBy(copy);
  }
}

export const origins = new Slot<Origin>('origin', (origin, copy) => origin.borrowedBy(copy));

export function isOpened(node: object): boolean {
  return origins.get(node)?.role === 'opened';
}

/** The origin of a node that has an entry of its own on disk. */
export function entryOf(node: object): Origin | undefined {
  const origin = origins.get(node);
  return origin?.role === 'entry' && !origin.isGone ? origin : undefined;
}

/** Notes the state of an entry that the user overwrites, deletes or moves. */
export function noteGivenUp(node: object): void {
  const entry = entryOf(node);
  entry?.baseline.noteGivenUp(entry.path);
}

/** Every living copy that has yet to read its content, so that a save can have it do so first. */
const borrowers = new Set<WeakRef<Origin>>();
const collected = new FinalizationRegistry<WeakRef<Origin>>((reference) => borrowers.delete(reference));

function track(origin: Origin): void {
  const reference = new WeakRef(origin);
  borrowers.add(reference);
  collected.register(origin, reference);
}

/** It also yields those that are added while it is read. */
export function* borrowedOrigins(): Generator<Origin> {
  for (const reference of borrowers) {
    const origin = reference.deref();
    if (origin && origins.get(origin.node) === origin) yield origin;
    else borrowers.delete(reference);
  }
}

export function sourceOf(origin: Origin): string {
  if (!origin.isGone) return origin.path;
  throw new FileSystemError(`Could not read ${origin.path}: a save has deleted it.`, origin.node, origin.path);
}
