import type { Interface } from '@adaptree/interface';
import { getOrCreate, interfaceSpec, type Spec } from '@adaptree/interface/internal';
import type { Entry, Key } from './keys.js';

/** The registrations of one name and one list of requirements, grouped by their distance from the interface asked for. */
export type Shelf<E> = Set<E>[];

/** A trie: first the interface asked for, then each requirement in turn. */
class Branch<E extends Entry> {
  next: Map<Spec, Branch<E>> | undefined = undefined;
  shelves: Map<string, Shelf<E>> | undefined = undefined;
  /** Set when an earlier registration has come back, and its name has to get its old place. */
  isOutOfOrder = false;

  shelvesInOrder(): Map<string, Shelf<E>> | undefined {
    if (this.isOutOfOrder && this.shelves) {
      const aged = Array.from(this.shelves, (entry) => ({
        entry,
        serial: ranked(entry[1]).reduce(earlierSerial, Infinity),
      }));
      this.shelves = new Map(aged.sort((a, b) => a.serial - b.serial).map(({ entry }) => entry));
    }
    this.isOutOfOrder = false;
    return this.shelves;
  }

  get isEmpty(): boolean {
    return !this.next?.size && !this.shelves?.size;
  }
}

function earlierSerial(earliest: number, { serial }: Entry): number {
  return Math.min(earliest, serial);
}

/** The longest path from an interface to each of its bases, so that an interface is always nearer than its extensions. */
function distancesFrom(provided: Interface): Map<Spec, number> {
  const distances = new Map<Spec, number>();
  for (const spec of interfaceSpec(provided).order) {
    const distance = getOrCreate(distances, spec, () => 0);
    for (const base of spec.bases) distances.set(base, Math.max(distances.get(base) ?? 0, distance + 1));
  }
  return distances;
}

/**
 * One registry's registrations of one kind. Each is filed under every interface that it can answer for,
 * so that no lookup has to scan those that do not match.
 */
export class Table<E extends Entry> {
  readonly registrations = new Set<E>();
  private readonly root = new Branch<E>();
  private latestSerial = 0;

  add(registration: E): void {
    this.registrations.add(registration);
    this.latestSerial = Math.max(this.latestSerial, registration.serial);
    for (const [asked, distance] of distancesFrom(registration.provided)) {
      let branch = this.root;
      for (const spec of [asked, ...registration.specs]) {
        branch.next ??= new Map();
        branch = getOrCreate(branch.next, spec, () => new Branch<E>());
      }
      branch.shelves ??= new Map();
      if (registration.serial < this.latestSerial) branch.isOutOfOrder = true;
      const shelf = getOrCreate(branch.shelves, registration.name, () => []);
      shelf[distance] ??= new Set();
      shelf[distance].add(registration);
    }
  }

  remove(registration: E): boolean {
    if (!this.registrations.delete(registration)) return false;
    for (const [asked, distance] of distancesFrom(registration.provided)) {
      removeBelow(this.root, [asked, ...registration.specs], registration, distance);
    }
    return true;
  }

  /** The registrations with exactly this key. */
  at({ provided, specs, name }: Key): E[] {
    let branch: Branch<E> | undefined = this.root;
    for (const spec of [interfaceSpec(provided), ...specs]) branch = branch?.next?.get(spec);
    return [...(branch?.shelves?.get(name)?.[0] ?? [])];
  }

  /** The shelves, by name, of each list of requirements that the objects meet, the most specific first. */
  matching(asked: Spec, objects: readonly Spec[]): Map<string, Shelf<E>>[] {
    let branches = [this.root];
    for (const order of [[asked], ...objects.map((spec) => spec.order)]) {
      const deeper: Branch<E>[] = [];
      for (const { next } of branches) {
        for (const spec of order) {
          const branch = next?.get(spec);
          if (branch) deeper.push(branch);
        }
      }
      branches = deeper;
    }
    return branches.map((branch) => branch.shelvesInOrder()).filter((shelves) => shelves !== undefined);
  }
}

/** It leaves no empty shelf or branch, which would keep its classes alive. */
function removeBelow<E extends Entry>(
  branch: Branch<E>,
  path: readonly Spec[],
  registration: E,
  distance: number,
): void {
  const [spec, ...rest] = path;
  if (!spec) {
    const shelf = branch.shelves?.get(registration.name) ?? [];
    shelf[distance]?.delete(registration);
    if (shelf.every((group) => group.size === 0)) branch.shelves?.delete(registration.name);
    return;
  }
  const deeper = branch.next?.get(spec);
  if (deeper) removeBelow(deeper, rest, registration, distance);
  if (deeper?.isEmpty) branch.next?.delete(spec);
}

/** A shelf's registrations, best first. Among equally near interfaces the later one wins, as in Zope. */
export function ranked<E extends Entry>(shelf: Shelf<E>): E[] {
  return shelf.flatMap((group) => [...group].sort((a, b) => b.serial - a.serial));
}

/** The first of `ranked`, without sorting. No shelf is empty. */
export function best<E extends Entry>(shelf: Shelf<E>): E {
  const nearest = shelf.find((group) => group?.size > 0) ?? [];
  return [...nearest].reduce((winner, each) => (each.serial > winner.serial ? each : winner));
}
