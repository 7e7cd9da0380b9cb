// A tree in which a commit that shows in part, or is lost, can be told: it counts up, and adds a node on either side.
import { folder } from './content.js';

export function ledger() {
  return Object.assign(folder({ left: folder(), right: folder() }), { related: 0 });
}

/** Checks that every commit is whole, and gives their number. */
export function countWholeCommits(store) {
  return store.read(async (tx) => {
    const count = tx.root.related;
    for (const side of [await tx.traverse('/left'), await tx.traverse('/right')]) {
      expect(await tx.count(side)).toBe(count);
      if (count > 0) expect(await tx.get(side, `${count}`)).toBeDefined();
    }
    return count;
  });
}
