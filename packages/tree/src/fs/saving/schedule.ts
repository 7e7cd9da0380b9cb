import { statOf, type Stats } from '../disk.js';
import { childPath } from '../names.js';
import type { Spot } from './spot.js';
import type { Step } from './steps.js';
import type { Purpose, Temporaries } from './temporaries.js';

/** An entry that leaves its name. */
export interface Leaver {
  readonly node: object;
  readonly spot: Spot;
  readonly stats: Stats;
}

export interface Move extends Leaver {
  readonly directory: Spot;
  readonly name: string;
  /** Set for what the save has made itself. */
  fingerprint?: string;
  /** An entry that has this name already, on a file system that tells no letter cases apart. */
  namesake?: Spot | undefined;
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
  private readonly pending = new Map<Spot, Move>();
  private readonly discarded = new Set<Spot>();
  private readonly changed = new Set<Spot>();

  /** The moves come parents first. */
  constructor(
    moves: readonly Move[],
    private readonly removals: Map<Spot, Leaver>,
    private readonly temporaries: Temporaries,
  ) {
    for (const move of moves) {
      if (this.pending.has(move.spot)) throw openedTwice(move.spot.path);
      this.pending.set(move.spot, move);
      removals.delete(move.spot);
    }
    this.findNamesakes();
    for (const move of moves) if (this.isReady(move) && !this.occupantOf(move)) this.carryOut(move);
    for (const move of this.pending.values())
      this.chainFrom(move)
        .reverse()
        .forEach((each) => this.carryOut(each));
    for (const removal of removals.values()) {
      const parent = removal.spot.parent!;
      if (!parent.isWithin(removals) && !parent.isWithin(this.discarded)) this.setAside(removal, 'old');
    }
    for (const { spot } of moves) if (spot.isWithin(this.discarded)) throw openedTwice(spot.path);
  }

  /** What is to be deleted after the last step. */
  get trash(): string[] {
    return this.pathsOf(this.discarded);
  }

  /** The directories in which names change, as they are called after the last step. */
  get directories(): string[] {
    return this.pathsOf(this.changed);
  }

  private pathsOf(spots: Iterable<Spot>): string[] {
    return [...spots].filter((spot) => !spot.parent!.isWithin(this.discarded)).map((spot) => spot.path);
  }

  private findNamesakes(): void {
    const leavers = [...this.pending.keys(), ...this.removals.keys()];
    const byFoldedPath = new Map(leavers.map((spot) => [folded(spot.path), spot]));
    for (const move of this.pending.values()) {
      const path = childPath(move.directory.path, move.name);
      const spot = byFoldedPath.get(folded(path));
      if (spot && spot.path !== path && statOf(path)?.ino === statOf(spot.path)?.ino) move.namesake = spot;
    }
  }

  /** Whether the directory that it goes to has its own place. */
  private isReady(move: Move): boolean {
    return !move.directory.isWithin(this.pending);
  }

  /** The entry that has yet to leave the name which a move needs. */
  private occupantOf({ directory, name, namesake }: Move): Leaver | undefined {
    const isStillThere = namesake?.parent === directory && folded(namesake.name) === folded(name);
    const spot = directory.children.get(name) ?? (isStillThere ? namesake : undefined);
    return spot && (this.pending.get(spot) ?? this.removals.get(spot));
  }

  /** A move, the one that must free its name, and so on. Where that leads nowhere, the last is set aside. */
  private chainFrom(first: Move): Move[] {
    const chain = new Set([first]);
    for (const move of chain) {
      const occupant = this.occupantOf(move);
      const next = occupant && this.pending.get(occupant.spot);
      if (!next) break;
      if (chain.has(next) || !this.isReady(next)) this.setAside(next, 'moving');
      else chain.add(next);
    }
    return [...chain];
  }

  private carryOut(move: Move): void {
    const { spot, stats, directory, name, fingerprint } = move;
    if (!this.isReady(move)) throw openedTwice(spot.path);
    const occupant = this.occupantOf(move);
    let backup: Step['backup'];
    // A file gives way to another in one step, so that the name is never missing. Between hard links, that does nothing.
    if (occupant && !occupant.stats.isDirectory() && !stats.isDirectory() && occupant.stats.ino !== stats.ino) {
      this.giveTemporaryName(occupant.spot, 'old');
      backup = { path: occupant.spot.path, inode: String(occupant.stats.ino) };
    } else if (occupant) this.setAside(occupant, 'old');

    const from = spot.path;
    this.changed.add(spot.parent!).add(directory);
    spot.moveTo(directory, name);
    this.pending.delete(spot);
    this.nodes.push(move.node);
    this.steps.push({ from, to: spot.path, inode: String(stats.ino), fingerprint, backup });
  }

  private setAside({ node, spot, stats }: Leaver, purpose: Purpose): void {
    const from = spot.path;
    this.giveTemporaryName(spot, purpose);
    this.nodes.push(node);
    this.steps.push({ from, to: spot.path, inode: String(stats.ino) });
  }

  private giveTemporaryName(spot: Spot, purpose: Purpose): void {
    spot.moveTo(spot.parent!, this.temporaries.next(purpose));
    this.changed.add(spot.parent!);
    if (this.removals.delete(spot)) this.discarded.add(spot);
  }
}
