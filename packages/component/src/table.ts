import type { Interface } from '@adaptree/interface';
import { getOrCreate, interfaceSpec, type Spec } from '@adaptree/interface/internal';
import type { Entry, Key } from './registration.js';

/** The entries with one list of requirements and one name, grouped by how far they are from the interface asked for. */
export type Shelf = Set<Entry>[];

/** A trie: first the interface asked for, then each requirement in turn. */
class Branch {
  next: Map<Spec, Branch> | undefined = undefined;
  shelves: Map<string, Shelf> | undefined = undefined;
}

/** The longest way from an interface to each of its bases, so that an interface is always nearer than its extensions. */
function distancesFrom(provided: Interface): Map<Spec, number> {
  const { order } = interfaceSpec(provided);
  const distances = new Map(order.map((spec) => [spec, 0]));
  for (const spec of order) {
    for (const base of spec.bases) distances.set(base, Math.max(distances.get(base)!, distances.get(spec)! + 1));
  }
  return distances;
}

/**
 * One registry's entries of one kind. Each is filed under every interface that it can answer for,
 * so that no lookup has to scan entries that do not match.
 */
export class Table {
  readonly entries = new Set<Entry>();
  private readonly root = new Branch();

  add(entry: Entry): void {
    this.entries.add(entry);
    for (const [asked, distance] of distancesFrom(entry.provided)) {
      let branch = this.root;
      for (const spec of [asked, ...entry.specs]) {
        branch = getOrCreate((branch.next ??= new Map<Spec, Branch>()), spec, () => new Branch());
      }
      const shelf = getOrCreate((branch.shelves ??= new Map<string, Shelf>()), entry.name, (): Shelf => []);
      (shelf[distance] ??= new Set()).add(entry);
    }
  }

  remove(entry: Entry): boolean {
    if (!this.entries.delete(entry)) return false;
    for (const [asked, distance] of distancesFrom(entry.provided)) {
      const way = [asked, ...entry.specs];
      const branches = [this.root];
      for (const spec of way) branches.push(branches.at(-1)!.next!.get(spec)!);
      const shelves = branches.at(-1)!.shelves!;
      const shelf = shelves.get(entry.name)!;
      shelf[distance]!.delete(entry);
      if (!shelf.some((group) => group.size > 0)) shelves.delete(entry.name);
      // An empty branch would keep its classes alive.
      for (let end = branches.pop()!; way.length > 0 && !end.shelves?.size && !end.next?.size; end = branches.pop()!) {
        branches.at(-1)!.next!.delete(way.pop()!);
      }
    }
    return true;
  }

  /** The entries with exactly this key. */
  at({ provided, specs, name }: Key): Entry[] {
    let branch: Branch | undefined = this.root;
    for (const spec of [interfaceSpec(provided), ...specs]) branch = branch?.next?.get(spec);
    return [...(branch?.shelves?.get(name)?.[0] ?? [])];
  }

  /** The shelves, by name, of each list of requirements that the objects meet, the most specific first. */
  matching(asked: Spec, objects: readonly Spec[]): Map<string, Shelf>[] {
    let branches = [this.root];
    for (const order of [[asked], ...objects.map((spec) => spec.order)]) {
      const deeper: Branch[] = [];
      for (const { next } of branches) {
        for (const spec of order) {
          const branch = next?.get(spec);
          if (branch) deeper.push(branch);
        }
      }
      branches = deeper;
    }
    return branches.flatMap(({ shelves }) => shelves ?? []);
  }
}

/** A shelf's entries, best first. Among equally near interfaces the later registration wins, as in Zope. */
export function ranked(shelf: Shelf): Entry[] {
  return shelf.flatMap((group) => [...group].sort((a, b) => b.serial - a.serial));
}

export function best(shelf: Shelf): Entry {
  let winner: Entry | undefined;
  for (const entry of shelf.find((group) => group?.size > 0)!) if (entry.serial > (winner?.serial ?? 0)) winner = entry;
  return winner!;
}
