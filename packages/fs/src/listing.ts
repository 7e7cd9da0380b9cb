import { copyHook } from '@adaptree/copy';
import { unwrap } from '@adaptree/interface/internal';
import type { Location } from '@adaptree/location';
import type { ChildStorage } from '@adaptree/tree';
import { loadedValues, Slot } from '@adaptree/tree/internal';
import type { EntryKind } from './kinds.js';
import { attempt } from './errors.js';
import { File, fileKinds, unsaved } from './file.js';
import type { IsIgnored } from './ignore.js';
import { checkName } from './names.js';
import { entryOf, isOpened, noteGivenUp, origins, sourceOf } from './origin.js';
import { listRecovered } from './journal/recovery.js';

/** Only a save needs these, and a copy is never saved in place. */
class NodesOnDisk extends Map<string, Location> {
  [copyHook](): NodesOnDisk {
    return new NodesOnDisk();
  }
}

/** The storage of a `Directory`. It reads the names on first use, and makes each child when that is first asked for. */
export class Listing implements ChildStorage<Location> {
  /** A child, or the kind of one that has not been made. */
  private children: Map<string, Location | EntryKind> | undefined = undefined;
  /** The names on disk that are ignored. */
  private hidden: Set<string> | undefined = undefined;
  /** The nodes that were made for its entries, by the names that those have on disk. They may be anywhere by now. */
  readonly onDisk: Map<string, Location> = new NodesOnDisk();

  constructor(
    private readonly directory: Location,
    private readonly createDirectory: (isIgnored: IsIgnored) => Location,
    private readonly isIgnored: IsIgnored,
  ) {}

  private get all(): Map<string, Location | EntryKind> {
    return (this.children ??= this.read());
  }

  private read(): Map<string, EntryKind> {
    const origin = origins.get(this.directory);
    if (!origin) return new Map();
    const found = attempt('list', this.directory, origin.path, () => listRecovered(sourceOf(origin)));
    for (const [name, kind] of found) {
      if (!this.isIgnored(name, kind)) continue;
      found.delete(name);
      (this.hidden ??= new Set()).add(name);
    }
    return found;
  }

  get size(): number {
    return this.all.size;
  }

  has(name: string): boolean {
    return this.all.has(name);
  }

  /** Whether an ignored entry has this name. */
  hides(name: string): boolean {
    return !this.has(name) && this.hidden?.has(name) === true;
  }

  keys(): string[] {
    return [...this.all.keys()].sort();
  }

  get(name: string): Location | undefined {
    const known = this.all.get(name);
    if (typeof known !== 'string') return known;
    const child = known === 'directory' ? this.createDirectory(this.isIgnored) : new File();
    if (known !== 'directory') {
      unsaved.set(child, undefined);
      fileKinds.set(child, known);
    }
    // Vue's `reactive()` wraps a listing and all that is read from it, but a child must know the real directory.
    origins.set(child, origins.get(unwrap(this.directory))!.ofChild(child, name, known));
    if (entryOf(child)) this.onDisk.set(name, child);
    return this.adopt(name, child);
  }

  set(name: string, child: Location): void {
    checkName(this.directory, name);
    if (this.get(name) !== child) this.delete(name);
    this.all.set(name, child);
  }

  delete(name: string): void {
    const child = this.get(name);
    if (child) noteGivenUp(child);
    this.all.delete(name);
  }

  /** The children that have been made. */
  *loaded(): Generator<[string, Location]> {
    for (const [name, child] of this.children ?? []) if (typeof child !== 'string') yield [name, child];
  }

  *[loadedValues](): Generator<Location> {
    for (const [, child] of this.loaded()) yield child;
  }

  /** Makes every child, so that the names are not needed from the disk any more. */
  loadAll(): void {
    for (const name of this.all.keys()) this.get(name);
  }

  /** A shallow copy lists the children of its original. To be saved, it needs its own. */
  copyShared(name: string): Location {
    return this.adopt(name, (this.get(name) as File).deepCopy());
  }

  private adopt(name: string, child: Location): Location {
    child.__parent__ = unwrap(this.directory);
    child.__name__ = name;
    this.all.set(name, child);
    return child;
  }

  copyFor(directory: Location): Listing {
    const copy = new Listing(directory, this.createDirectory, this.isIgnored);
    copy.children = new Map(this.keys().map((name) => [name, this.get(name)!]));
    return copy;
  }
}

export const listings = new Slot<Listing>('listing', (listing, copy) => listing.copyFor(copy as Location));

/** A node and the directories that hold it, from the node upwards, as far as one that is opened. */
export function ancestryOf(node: Location): Location[] {
  const ancestry = [node];
  for (let each = node; !isOpened(each);) {
    const parent = each.__parent__ as Location | null;
    if (!parent || each.__name__ === null || listings.get(parent)?.get(each.__name__) !== each) break;
    ancestry.push(parent);
    each = parent;
  }
  return ancestry;
}
