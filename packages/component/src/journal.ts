import { isExclusive, type Entry } from './registration.js';
import type { Registry, Watcher } from './registry.js';

type Change = [added: Entry | undefined, removed: Entry | undefined];

/** What each entry replaced when it was first added, so that journals can be undone in any order. */
const displaced = new WeakMap<Entry, Entry | undefined>();

/** Records changes to registries, holds back their events, and can undo them. */
export class Journal implements Watcher {
  private readonly changes: Change[] = [];
  private readonly rebasings: { registry: Registry; before: readonly Registry[]; after: readonly Registry[] }[] = [];

  constructor(private readonly onAdded: (entry: Entry) => void) {}

  changed(added: Entry | undefined, removed: Entry | undefined): void {
    this.changes.push([added, removed]);
    if (added) {
      this.onAdded(added);
      if (!displaced.has(added)) displaced.set(added, removed);
    } else {
      // A removal by `dispose()` is undone like any other.
      removed!.disposed = false;
    }
  }

  rebased(registry: Registry, before: readonly Registry[]): void {
    this.rebasings.push({ registry, before, after: registry.bases });
  }

  /** Sends the events that were held back. */
  announce(watcher: Watcher): void {
    for (const [added, removed] of this.changes) watcher.changed(added, removed);
  }

  /** Undoes what still stands of these changes, without events, and gives the changes that this made. */
  undo(): Change[] {
    const undone: Change[] = [];
    for (const [added, removed] of this.changes.splice(0).reverse()) {
      if (added) added.disposed = true;
      if (added?.home.remove(added, true)) undone.push([undefined, added]);
      let earlier = removed;
      while (earlier?.disposed) earlier = displaced.get(earlier);
      if (earlier && isFree(earlier)) undone.push([earlier.home.add(earlier, true), undefined]);
    }
    for (const { registry, before, after } of this.rebasings.splice(0).reverse()) {
      // Bases that others have added since then stay, and those that others have removed stay out.
      const now = registry.bases;
      const restored = before.filter((base) => now.includes(base) || !after.includes(base));
      const others = now.filter((base) => !before.includes(base) && !after.includes(base));
      registry.setBases([...restored, ...others]);
    }
    return undone;
  }
}

function isFree(entry: Entry): boolean {
  const present = entry.home.at(entry);
  return isExclusive(entry.kind) ? present.length === 0 : !present.includes(entry);
}
