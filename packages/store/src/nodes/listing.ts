import { findUpwards } from '@adaptree/component/internal';
import { placements, placeOf } from '@adaptree/serializer/contract';

/** Which nodes a root leads to through listed children. It remembers, so that asking down a long chain stays linear. */
export class Listing {
  private readonly listed = new Set<unknown>();
  private departures = placements.departures;

  has(root: object, node: object): boolean {
    const { listed } = this;
    if (this.departures !== placements.departures) {
      this.departures = placements.departures;
      listed.clear();
    }
    const way: unknown[] = [];
    const top = findUpwards(node, (each) => {
      if (each === root || listed.has(each)) return true;
      way.push(each);
      return placeOf(each as object)?.key === undefined;
    });
    if (top !== root && !listed.has(top)) return false;
    for (const each of way) listed.add(each);
    return true;
  }
}
