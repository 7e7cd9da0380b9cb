import type { Location } from '@adaptree/location';
import { unsaved } from '../file.js';
import { listings, ancestryOf } from '../listing.js';
import { entryOf, isOpened, origins, type Origin } from '../origin.js';

/** A node, and the place that the tree gives it. */
export interface Placement {
  readonly node: Location;
  readonly directory: Location;
  readonly name: string;
  /** The entry that it has on disk before the save, if any. */
  readonly entry: Origin | undefined;
  /** `write` is for what is new, and for a file with new content, wherever that was before. */
  readonly action: 'stay' | 'move' | 'write';
  /** The nearest directory above it that is on disk already. */
  readonly existingAncestor: Origin;
}

/**
 * What a save has to do: the tree, compared with what was last seen on disk. Of another opened directory, it has the
 * moves to and from this one, and what those need: the directories above their new places, and free names.
 */
export class Plan {
  /** Parents first. */
  readonly placements = new Map<Location, Placement>();
  /** Entries that lose their name and get no other. */
  readonly removals = new Set<Origin>();
  /** Those, and the known entries that go with them, by the fate of their nodes: `held` ones live on in memory. */
  readonly doomed = new Map<Origin, 'deleted' | 'held'>();
  /** The paths that entries leave. */
  readonly vacated = new Set<string>();
  /** The directories in which names change, each with the opened directory that it is in. */
  readonly directories = new Map<string, string>();
  private readonly displaced = new Set<Location>();

  constructor(root: Location) {
    const directories = [root];
    for (const directory of directories) {
      const listing = listings.get(directory)!;
      for (const [name, child] of listing.loaded()) {
        const node = child.__parent__ === directory ? child : listing.copyShared(name);
        this.place(node, directory, name);
        if (listings.get(node)) directories.push(node);
      }
      for (const [name, node] of listing.onDisk) if (listing.get(name) !== node) this.displaced.add(node);
    }
    for (const node of this.displaced) this.follow(node);
  }

  private place(node: Location, directory: Location, name: string): void {
    const entry = entryOf(node);
    const former = listings.get(directory)!.onDisk.get(name);
    const existingAncestor =
      entryOf(directory) ?? this.placements.get(directory)?.existingAncestor ?? origins.get(directory)!;
    let action: Placement['action'] = former === node ? 'stay' : 'move';
    if (!entry || unsaved.get(node)) action = 'write';
    this.placements.set(node, { node, directory, name, entry, action, existingAncestor });
    if (action === 'stay') return;

    this.directories.set(existingAncestor.path, existingAncestor.top.path);
    if (entry) this.vacate(entry);
    else listings.get(node)?.loadAll();
    if (former) this.displaced.add(former);
  }

  private vacate(entry: Origin): void {
    this.vacated.add(entry.path);
    this.directories.set(entry.directory!.path, entry.top.path);
  }

  /** Finds out what became of a node that has lost its place on disk, by itself or with its directory. */
  private follow(node: Location): void {
    if (this.placements.has(node)) return;
    const ancestry = ancestryOf(node);
    const top = ancestry.pop()!;
    if (isOpened(top)) {
      for (const each of ancestry.reverse()) {
        if (!this.placements.has(each)) this.place(each, each.__parent__ as Location, each.__name__!);
      }
      return;
    }
    const entry = entryOf(node)!;
    const isDeleted = top.__parent__ === null && entryOf(top)?.top === entry.top;
    this.doomed.set(entry, isDeleted ? 'deleted' : 'held');
    if (!this.doomed.has(entry.directory!)) {
      this.removals.add(entry);
      this.vacate(entry);
    }
    const listing = listings.get(node);
    if (!isDeleted) listing?.loadAll();
    for (const child of listing?.onDisk.values() ?? []) this.displaced.add(child);
  }
}
