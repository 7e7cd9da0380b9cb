import type { Location } from '@adaptree/location';
import { detachFromDisk } from './detach.js';
import type { EntryKind } from './disk.js';
import { File } from './file.js';
import { listings } from './listing.js';
import { childPath } from './names.js';
import { origins } from './origin.js';

/** A node of the tree that is in memory, and what a save has to do to give it its place. */
export interface Placement {
  readonly node: Location;
  readonly path: string;
  /** It stays with its parent, comes from elsewhere in the directory, or is not on disk yet. */
  readonly action: 'stay' | 'move' | 'create';
  /** The nearest directory above it that the save leaves where it is. Things wait there, on the same device. */
  readonly anchor: string;
  /** Whether it takes the name of a file that the tree has deleted or replaced. */
  readonly replacesFile: boolean;
}

/** A name on disk that has to go. */
export interface Removal {
  readonly node: Location;
  readonly path: string;
  readonly kind: EntryKind;
  readonly anchor: string;
}

export interface Plan {
  /** Parents first. */
  readonly placements: Placement[];
  readonly removals: Removal[];
  /** The nodes that have left their name on disk. */
  readonly vacated: Location[];
}

/** Compares the tree with what was last seen on disk. It reads the content of copies, and writes nothing. */
export function planSave(root: Location): Plan {
  const { path: rootPath, owner } = origins.get(root)!;
  const placements: Placement[] = [
    { node: root, path: rootPath, action: 'stay', anchor: rootPath, replacesFile: false },
  ];
  const candidates: (Removal & { readonly isOverwritten: boolean })[] = [];
  const settled = new Set<Location>([root]);

  for (const { node: directory, path, anchor: outerAnchor } of placements) {
    const listing = listings.get(directory);
    if (!listing) continue;
    const anchor = settled.has(directory) ? path : outerAnchor;
    for (const [name, node] of listing.loaded()) {
      const origin = origins.get(node);
      const entry = listing.onDisk.get(name);
      const isOwn = origin !== undefined && origin.owner === owner && !origin.isGone;
      if (!isOwn) detachFromDisk(node);
      const action = !isOwn ? 'create' : entry?.node === node ? 'stay' : 'move';
      if (action === 'stay' && settled.has(directory)) settled.add(node);
      const replacesFile = node instanceof File && entry !== undefined && entry.kind !== 'directory';
      placements.push({ node, path: childPath(path, name), action, anchor, replacesFile });
    }
    for (const [name, { node, kind }] of listing.onDisk) {
      const successor = node && listing.get(name);
      if (!node || (successor === node && origins.get(node)?.owner === owner)) continue;
      // A file that gives way to another is replaced in one step, so that the name is never missing.
      const isOverwritten = kind !== 'directory' && successor instanceof File;
      candidates.push({ node, path: childPath(origins.get(directory)!.path, name), kind, anchor, isOverwritten });
    }
  }
  const moving = new Set(placements.filter(({ action }) => action === 'move').map(({ node }) => node));
  return {
    placements,
    removals: candidates.filter(({ node, isOverwritten }) => !isOverwritten && !moving.has(node)),
    vacated: candidates.map(({ node }) => node),
  };
}
