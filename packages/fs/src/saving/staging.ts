import type { Location } from '@adaptree/location';
import { reach } from '@adaptree/tree/internal';
import { changedByAnother, fingerprintOf } from '../baseline.js';
import { rename, statOf, statOrThrow, syncDirectory, walk } from '../disk.js';
import { attempt, hasCode } from '../errors.js';
import { listings } from '../listing.js';
import { childPath } from '../names.js';
import { entryOf, origins, type Origin } from '../origin.js';
import { create } from './creating.js';
import type { Journal } from '../journal/journal.js';
import { prepareDetaching } from './remainders.js';
import type { Placement, Plan } from './plan.js';
import type { Leaver, Move } from './schedule.js';
import { ModelEntry } from './model-entry.js';
import { reproduce } from '../writing.js';

/**
 * The first half of a save, in which nothing that was on disk changes. New content is written under temporary names,
 * and so is a copy of what moves to another device. All that is left to do then is renames.
 */
export class Staging {
  readonly moves: Move[] = [];
  readonly removals = new Map<ModelEntry, Leaver>();
  /** To be called once the save is final, and the nodes know their new entries. */
  readonly afterwards: (() => void)[] = [];
  private readonly disk = new ModelEntry();
  private readonly modelEntries = new Map<Location, ModelEntry>();
  private readonly staged = new Set<ModelEntry>();
  private readonly filled = new Set<ModelEntry>();
  private readonly checks: (() => void)[] = [];

  constructor(
    private readonly plan: Plan,
    private readonly journal: Journal,
  ) {
    for (const [entry, fate] of plan.doomed) {
      if (fate === 'held') attempt('read', entry.node, entry.path, () => this.takeIntoMemory(entry));
      this.expectUnchanged('delete', entry);
    }
    for (const entry of plan.removals) attempt('delete', entry.node, entry.path, () => this.giveUp(entry));
    for (const placement of plan.placements.values()) this.modelEntries.set(placement.node, this.stage(placement));
    for (const directory of this.filled) syncDirectory(directory.path);
    for (const move of this.moves) if (this.staged.has(move.entry)) move.fingerprint = fingerprintOf(move.entry.path);
  }

  /** Throws if the renames would destroy what another program has written. */
  verify(): void {
    for (const check of this.checks) check();
  }

  private stage(placement: Placement): ModelEntry {
    const { node, name, entry, action } = placement;
    const directory =
      this.modelEntries.get(placement.directory) ?? this.disk.at(origins.get(placement.directory)!.path);
    if (action === 'stay') return directory.child(name);
    if (action === 'write') {
      return attempt('write', node, childPath(directory.path, name), () => this.write(placement, directory));
    }
    return attempt('move', node, entry!.path, () => this.move(placement, entry!, directory));
  }

  private write(placement: Placement, directory: ModelEntry): ModelEntry {
    const { node, name, entry } = placement;
    const former = listings.get(placement.directory)!.onDisk.get(name);
    const replaced = former && !this.plan.placements.has(former) ? entryOf(former) : undefined;
    if (entry) {
      this.expectUnchanged('write', entry);
      this.giveUp(entry);
    }
    return this.make(placement, directory, (path) => create(node, path, entry, replaced));
  }

  private move(placement: Placement, entry: Origin, directory: ModelEntry): ModelEntry {
    const { node, name } = placement;
    const stats = statOrThrow(entry.path);
    if (this.canRename(entry.directory!.path, directory.path)) {
      const modelled = this.disk.at(entry.path);
      this.moves.push({ node, entry: modelled, stats, directory, name });
      return modelled;
    }
    // What leaves it in this save is dealt with by itself.
    this.expectSameTree(entry, this.plan.vacated);
    this.giveUp(entry);
    this.carryBaselinesOver(node);
    return this.make(placement, directory, (path) => reproduce(walk(entry.path, this.plan.vacated), path));
  }

  /** Changes inside a copied directory may be left for a later save, which must not take the copy for another's work. */
  private carryBaselinesOver(top: Location): void {
    for (const node of reach(top, (each) => listings.get(each)?.onDisk.values() ?? [])) {
      const entry = entryOf(node)!;
      if (this.plan.placements.has(node) || !entry.baseline.restsOn(entry.path)) continue;
      this.afterwards.push(() => entry.baseline.noteCopied(entry.path));
    }
  }

  private canRename(from: string, to: string): boolean {
    if (from === to) return true;
    if (statOrThrow(from).dev !== statOrThrow(to).dev) return false;
    // Two mounts of one device refuse as well. Linux says so before it finds that there is no such entry.
    const absent = this.journal.temporaries.next('moving');
    try {
      rename(childPath(from, absent), childPath(to, absent));
    } catch (error) {
      if (hasCode(error, 'EXDEV')) return false;
      if (!hasCode(error, 'ENOENT')) throw error;
    }
    return true;
  }

  private make({ node, name }: Placement, directory: ModelEntry, writeTo: (path: string) => void): ModelEntry {
    // Inside a directory that has a temporary name itself, it can have its own at once.
    const isHidden = directory.isWithin(this.staged);
    const modelled = directory.child(isHidden ? name : this.journal.temporaries.next('new'));
    if (!isHidden) this.journal.noteStaged(modelled.path);
    writeTo(modelled.path);
    if (listings.get(node)) this.filled.add(modelled);
    if (isHidden) this.filled.add(directory);
    else {
      this.staged.add(modelled);
      this.moves.push({ node, entry: modelled, stats: statOrThrow(modelled.path), directory, name });
    }
    return modelled;
  }

  private giveUp({ node, path }: Origin): void {
    const stats = statOf(path);
    const modelled = this.disk.at(path);
    if (stats) this.removals.set(modelled, { node, entry: modelled, stats });
  }

  private takeIntoMemory(entry: Origin): void {
    const names = listings.get(entry.node)?.onDisk.keys() ?? [];
    const listed = new Set(Array.from(names, (name) => childPath(entry.path, name)));
    this.expectSameTree(entry, listed);
    this.afterwards.push(prepareDetaching(entry, listed));
  }

  private expectUnchanged(verb: string, { node, path, kind, baseline }: Origin): void {
    this.checks.push(() => attempt(verb, node, path, () => baseline.verify(path, kind)));
  }

  /** For an entry that is deleted in favor of a copy. */
  private expectSameTree({ node, path }: Origin, skipped: ReadonlySet<string>): void {
    const before = fingerprintOf(path, skipped);
    const check = (): void => {
      if (fingerprintOf(path, skipped) !== before) throw changedByAnother();
    };
    this.checks.push(() => attempt('move', node, path, check));
  }
}
