import { copyHook, type CopyOf, type RegisterCallback } from '@adaptree/copy';
import { directlyProvidedBy, noLongerProvides } from '@adaptree/interface';
import { IRoot } from '@adaptree/location';
import { Slot } from '../structure/slot.js';
import { FileSystemError } from './errors.js';

/** Where on disk a node's content is, as long as it is not all in memory. */
export class Origin {
  /** Set once a save has deleted or replaced what was there. */
  isGone = false;

  constructor(
    readonly node: object,
    readonly path: string,
    /** The opened directory that may change it. A copy has none: it only borrows the content. */
    readonly owner: symbol | undefined,
    /** Whether this is that directory itself. */
    readonly isOpened = false,
  ) {}

  borrowedBy(copy: object): Origin {
    const origin = Object.assign(new Origin(copy, this.path, undefined), { isGone: this.isGone });
    return track(origin);
  }

  [copyHook](_toplevel: unknown, register: RegisterCallback, copyOf: CopyOf): Origin {
    const copy = copyOf(this.node);
    if (this.isOpened) register(() => forgetRoot(copy));
    return this.borrowedBy(copy);
  }
}

/** A copy of an opened directory can go anywhere, and paths must not start at it. */
export function forgetRoot(copy: object): void {
  if (directlyProvidedBy(copy).includes(IRoot)) noLongerProvides(copy, IRoot);
}

export const origins = new Slot<Origin>('origin', (origin, copy) => origin.borrowedBy(copy));

/** Every living copy that has yet to read its content, so that a save can have it do so first. */
const borrowers = new Set<WeakRef<Origin>>();
const collected = new FinalizationRegistry<WeakRef<Origin>>((reference) => borrowers.delete(reference));

export function track(origin: Origin): Origin {
  if (origin.owner !== undefined) return origin;
  const reference = new WeakRef(origin);
  borrowers.add(reference);
  collected.register(origin, reference);
  return origin;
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
