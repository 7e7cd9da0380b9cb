import { getOrCreate } from '@adaptree/interface/internal';
import { OrderedMap } from './ordered-map.js';

/**
 * Sorts the children of a list into groups, such as those of one name, each in the order of the list.
 * New children are filed only when a group is next asked for, so that an insertion does not pay for it.
 */
export class Grouping<T> {
  private readonly groups = new Map<string, OrderedMap<T, string>>();
  private readonly filed = new Map<T, string>();
  private readonly unfiled: Set<T>;

  constructor(
    private readonly list: OrderedMap<T, unknown>,
    private readonly groupOf: (child: T) => string,
  ) {
    this.unfiled = new Set(list.keys());
  }

  add(child: T): void {
    this.unfiled.add(child);
  }

  delete(child: T): void {
    if (this.unfiled.delete(child)) return;
    const name = this.filed.get(child)!;
    const group = this.groups.get(name)!;
    this.filed.delete(child);
    group.delete(child);
    if (group.size === 0) this.groups.delete(name);
  }

  get(name: string): OrderedMap<T, string> | undefined {
    for (const child of this.unfiled) {
      const own = this.groupOf(child);
      const group = getOrCreate(this.groups, own, () => new OrderedMap());
      group.insert(this.countBefore(child, group), child, own);
      this.filed.set(child, own);
    }
    if (this.unfiled.size > 0) this.unfiled.clear();
    return this.groups.get(name);
  }

  /** How many of a group come before a child, which need not be one of them. */
  countBefore(child: T, group: OrderedMap<T, string>): number {
    if (group.has(child)) return group.indexOf(child);
    const index = this.list.indexOf(child);
    const neighbour = group.indexOf(this.list.keyAt(index - 1) as T);
    return neighbour >= 0 ? neighbour + 1 : group.countLeading((member) => this.list.indexOf(member) < index);
  }
}
