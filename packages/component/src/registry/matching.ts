import type { Interface } from '@adaptree/interface';
import { checkInterface, checkString, type Spec } from '@adaptree/interface/internal';
import { tables } from './parts.js';
import type { Registration, Registry } from './registration.js';
import { best, ranked, type Shelf } from './table.js';
import type { TableName } from './tables.js';

/** What fits one question in a list of registries. Nothing here is cached. */
export class Matches {
  /** Shelves by name, from the best match to the worst. */
  private readonly shelves: Map<string, Shelf<Registration>>[] = [];

  constructor(order: readonly Registry[], table: TableName, iface: Interface, objects: readonly Spec[]) {
    const asked = checkInterface(iface, 'The interface to look up');
    for (const registry of order) {
      for (const shelves of registry[tables].matching(table, asked, objects)) this.shelves.push(shelves);
    }
  }

  get isEmpty(): boolean {
    return this.shelves.length === 0;
  }

  best(name: string): Registration | undefined {
    checkString(name, 'The name to look up');
    const shelf = this.shelves.find((shelves) => shelves.has(name))?.get(name);
    return shelf && best(shelf);
  }

  /** Those of one name, best first. */
  ranked(name: string): Registration[] {
    return this.shelves.flatMap((shelves) => ranked(shelves.get(name) ?? []));
  }

  /** The best of each name. A name has its place from its worst match, so an override does not move it. */
  bestOfEachName(): Registration[] {
    const winning = new Map<string, Shelf<Registration>>();
    for (const shelves of this.shelves.toReversed()) {
      for (const [name, shelf] of shelves) winning.set(name, shelf);
    }
    return [...winning.values()].map(best);
  }

  worstFirst(): Registration[] {
    return this.shelves.flatMap((shelves) => [...shelves.values()].reverse().flatMap(ranked)).reverse();
  }
}
