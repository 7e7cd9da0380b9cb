import { recording, report, reportBases, reportWaiting, type Change, type Recorder } from '../registry/changes.js';
import type { Components } from '../registry/components.js';
import { cover, reinstate, withdraw } from '../registry/covering.js';
import { lineage } from '../registry/parts.js';
import type { Registration } from '../registry/registration.js';

type Undo = () => Change | undefined;

/** Records changes to any registry, holds back their events, and can undo them. */
export class Journal implements Recorder {
  private readonly undos: Undo[] = [];
  private readonly unreported: (() => void)[] = [];

  constructor(private readonly onAdded: (registration: Registration) => void) {}

  record<T>(fn: () => T): T {
    return recording(this, fn);
  }

  changed(change: Change): void {
    const { added, removed } = change;
    if (!added && !removed) return;
    this.unreported.push(reporting(change));
    if (added) {
      // The undoing does not keep `removed`, which would chain each reloaded application to the one before.
      cover(added, removed);
      this.undos.push(withdrawing(added));
      this.onAdded(added);
    } else if (removed) {
      // A removal by `dispose()` is undone like any other.
      removed.disposed = false;
      this.undos.push(() => ({ added: reinstate(removed) }));
    }
  }

  waits(registration: Registration): void {
    this.unreported.push(() => reportWaiting(registration));
    cover(registration, undefined);
    this.undos.push(withdrawing(registration));
  }

  rebased(registry: Components, before: readonly Components[]): void {
    const after = registry[lineage].bases;
    this.unreported.push(() => reportBases(registry, before));
    this.undos.push(() => void restoreBases(registry, before, after));
  }

  /** Sends the events that were held back, or hands the changes on to a journal further out. */
  publish(): void {
    for (const send of this.unreported.splice(0)) send();
  }

  /** Takes back the changes that nobody has heard of yet. */
  undoUnpublished(): void {
    const count = this.unreported.splice(0).length;
    for (const undo of this.undos.splice(this.undos.length - count).reverse()) undo();
  }

  /** Undoes what still stands, without events, and gives the changes that this made. */
  undo(): Change[] {
    this.unreported.length = 0;
    const latestFirst = this.undos.splice(0).reverse();
    return latestFirst.flatMap((undo) => undo() ?? []);
  }
}

// These closures are made apart, so that each holds nothing but its own argument.
function reporting(change: Change): () => void {
  return () => report(change);
}

function withdrawing(registration: Registration): Undo {
  return () => withdraw(registration);
}

/** Bases that others have added since then stay, and those that others have removed stay out. */
function restoreBases(registry: Components, before: readonly Components[], after: readonly Components[]): void {
  const now = registry[lineage].bases;
  const restored = before.filter((base) => now.includes(base) || !after.includes(base));
  const others = now.filter((base) => !before.includes(base) && !after.includes(base));
  registry[lineage].setBases([...restored, ...others]);
}
