import { copyHook } from '@adaptree/copy';
import type { Location } from '@adaptree/location';
import { loadedValues } from '../mapping/store.js';
import type { ChildStorage } from '../mapping/types.js';
import { Slot } from '../structure/slot.js';
import { list, type EntryKind } from './disk.js';
import { attempt } from './errors.js';
import { File, fileKinds, unsaved } from './file.js';
import { checkName, childPath } from './names.js';
import { Origin, origins, sourceOf, track } from './origin.js';

/** What a directory has under a name on disk, and the node that was made for it, if one was. */
export interface DiskEntry {
  readonly kind: EntryKind;
  node?: Location;
}

/** Only a save needs these, and a copy is never saved in place. */
class DiskEntries extends Map<string, DiskEntry> {
  [copyHook](): DiskEntries {
    return new DiskEntries();
  }
}

/** The storage of a `Directory`. It reads the names on first use, and makes each child when that is first asked for. */
export class Listing implements ChildStorage<Location> {
  /** A child, or the kind of one that has not been made. */
  private children: Map<string, Location | EntryKind> | undefined = undefined;
  readonly onDisk: Map<string, DiskEntry> = new DiskEntries();

  constructor(
    private readonly directory: Location,
    private readonly createDirectory: (ignored: ReadonlySet<string>) => Location,
    readonly ignored: ReadonlySet<string>,
  ) {}

  private get all(): Map<string, Location | EntryKind> {
    if (this.children) return this.children;
    const origin = origins.get(this.directory);
    const found = origin ? attempt('list', this.directory, origin.path, () => list(sourceOf(origin))) : new Map();
    for (const name of this.ignored) found.delete(name);
    for (const [name, kind] of found) this.onDisk.set(name, { kind });
    return (this.children = found);
  }

  get size(): number {
    return this.all.size;
  }

  has(name: string): boolean {
    return this.all.has(name);
  }

  keys(): string[] {
    return [...this.all.keys()].sort();
  }

  get(name: string): Location | undefined {
    const known = this.all.get(name);
    if (typeof known !== 'string') return known;
    const child = known === 'directory' ? this.createDirectory(this.ignored) : new File();
    if (known !== 'directory') {
      unsaved.set(child, undefined);
      fileKinds.set(child, known);
    }
    const { path, owner, isGone } = origins.get(this.directory)!;
    origins.set(child, track(Object.assign(new Origin(child, childPath(path, name), owner), { isGone })));
    child.__parent__ = this.directory;
    child.__name__ = name;
    this.all.set(name, child);
    if (this.onDisk.has(name)) this.onDisk.get(name)!.node = child;
    return child;
  }

  set(name: string, child: Location): void {
    checkName(this.directory, name);
    this.all.set(name, child);
  }

  delete(name: string): void {
    this.all.delete(name);
  }

  /** The children that have been made. */
  *loaded(): Generator<[string, Location]> {
    for (const [name, child] of this.children ?? []) if (typeof child !== 'string') yield [name, child];
  }

  *[loadedValues](): Generator<Location> {
    for (const [, child] of this.loaded()) yield child;
  }

  /** Notes that the disk has caught up. */
  markSaved(): void {
    for (const [name, { node }] of this.onDisk) if (node) this.onDisk.delete(name);
    for (const [name, node] of this.loaded()) {
      this.onDisk.set(name, { kind: node instanceof File ? node.kind : 'directory', node });
    }
  }

  copyFor(directory: Location): Listing {
    const copy = new Listing(directory, this.createDirectory, this.ignored);
    copy.children = new Map(this.keys().map((name) => [name, this.get(name)!]));
    return copy;
  }
}

export const listings = new Slot<Listing>('listing', (listing, copy) => listing.copyFor(copy as Location));
