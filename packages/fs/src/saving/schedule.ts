import { statOf, type Stats } from '../disk.js';
import { childPath } from '../names.js';
import type { ModelEntry } from './model-entry.js';
import type { Step } from '../journal/steps.js';
import type { Purpose, Temporaries } from '../journal/temporaries.js';

/** An entry that leaves its name. */
export interface Leaver {
  readonly node: object;
  readonly entry: ModelEntry;
  readonly stats: Stats;
}

export interface Move extends Leaver {
  readonly directory: ModelEntry;
  readonly name: string;
  /** Set for what the save has made itself. */
  fingerprint?: string;
  /** An entry that has this name already, on a file system that tells no letter cases apart. */
  namesake?: ModelEntry | undefined;
}

function folded(name: string): string {
  return name.normalize().toLowerCase();
}

function openedTwice(path: string): Error {
  return new Error(`${path} is opened twice, and the changes to the two disagree.`);
}

/** Orders the renames of a save. An entry goes straight to its new name, unless a swap makes it wait under a third. */
export class Schedule {
  readonly steps: Step[] = [];
  /** The node that each step is about. */
  readonly nodes: object[] = [];
  private readonly pending = new Map<ModelEntry, Move>();
  private readonly discarded = new Set<ModelEntry>();
  private readonly changed = new Set<ModelEntry>();

  /** The moves come parents first. */
  constructor(
    moves: readonly Move[],
    private readonly removals: Map<ModelEntry, Leaver>,
    private readonly temporaries: Temporaries,
  ) {
    for (const move of moves) {
      if (this.pending.has(move.entry)) throw openedTwice(move.entry.path);
      this.pending.set(move.entry, move);
      removals.delete(move.entry);
    }
    this.findNamesakes();
    for (const move of moves) if (this.isReady(move) && !this.occupantOf(move)) this.carryOut(move);
    for (const move of this.pending.values())
      this.chainFrom(move)
        .reverse()
        .forEach((each) => this.carryOut(each));
    for (const removal of removals.values()) {
      const parent = removal.entry.parent!;
      if (!parent.isWithin(removals) && !parent.isWithin(this.discarded)) this.setAside(removal, 'old');
    }
    for (const { entry } of moves) if (entry.isWithin(this.discarded)) throw openedTwice(entry.path);
  }

  /** What is to be deleted after the last step. */
  get trash(): string[] {
    return this.pathsOf(this.discarded);
  }

  /** The directories in which names change, as they are called after the last step. */
  get directories(): string[] {
    return this.pathsOf(this.changed);
  }

  private pathsOf(entries: Iterable<ModelEntry>): string[] {
    return [...entries].filter((entry) => !entry.parent!.isWithin(this.discarded)).map((entry) => entry.path);
  }

  private findNamesakes(): void {
    const leavers = [...this.pending.keys(), ...this.removals.keys()];
    const byFoldedPath = new Map(leavers.map((entry) => [folded(entry.path), entry]));
    for (const move of this.pending.values()) {
      const path = childPath(move.directory.path, move.name);
      const entry = byFoldedPath.get(folded(path));
      if (entry && entry.path !== path && statOf(path)?.ino === statOf(entry.path)?.ino) move.namesake = entry;
    }
  }

  /** Whether the directory that it goes to has its own place. */
  private isReady(move: Move): boolean {
    return !move.directory.isWithin(this.pending);
  }

  /** The entry that has yet to leave the name which a move needs. */
  private occupantOf({ directory, name, namesake }: Move): Leaver | undefined {
    const isStillThere = namesake?.parent === directory && folded(namesake.name) === folded(name);
    const entry = directory.children.get(name) ?? (isStillThere ? namesake : undefined);
    return entry && (this.pending.get(entry) ?? this.removals.get(entry));
  }

  /** A move, the one that must free its name, and so on. Where that leads nowhere, the last is set aside. */
  private chainFrom(first: Move): Move[] {
    const chain = new Set([first]);
    for (const move of chain) {
      const occupant = this.occupantOf(move);
      const next = occupant && this.pending.get(occupant.entry);
      if (!next) break;
      if (chain.has(next) || !this.isReady(next)) this.setAside(next, 'moving');
      else chain.add(next);
    }
    return [...chain];
  }

  private carryOut(move: Move): void {
    const { entry, stats, directory, name, fingerprint } = move;
    if (!this.isReady(move)) throw openedTwice(entry.path);
    const occupant = this.occupantOf(move);
    let backup: Step['backup'];
    // A file gives way to another in one step, so that the name is never missing. Between hard links, that does nothing.
    if (occupant && !occupant.stats.isDirectory() && !stats.isDirectory() && occupant.stats.ino !== stats.ino) {
      this.giveTemporaryName(occupant.entry, 'old');
      backup = { path: occupant.entry.path, inode: String(occupant.stats.ino) };
    } else if (occupant) this.setAside(occupant, 'old');

    const from = entry.path;
    this.changed.add(entry.parent!).add(directory);
    entry.moveTo(directory, name);
    this.pending.delete(entry);
    this.nodes.push(move.node);
    this.steps.push({ from, to: entry.path, inode: String(stats.ino), fingerprint, backup });
  }

  private setAside({ node, entry, stats }: Leaver, purpose: Purpose): void {
    const from = entry.path;
    this.giveTemporaryName(entry, purpose);
    this.nodes.push(node);
    this.steps.push({ from, to: entry.path, inode: String(stats.ino) });
  }

  private giveTemporaryName(entry: ModelEntry, purpose: Purpose): void {
    entry.moveTo(entry.parent!, this.temporaries.next(purpose));
    this.changed.add(entry.parent!);
    if (this.removals.delete(entry)) this.discarded.add(entry);
  }
}
