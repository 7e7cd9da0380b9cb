import { recording, report, type Change, type Recorder } from '../registry/changes.js';
import { cover, withdraw } from '../registry/covering.js';
import { tables } from '../registry/parts.js';
import { refuseCycleOfNames } from '../registry/editing.js';
import type { Registration } from '../registry/registration.js';
import { sharesOfRemovals, undoOfRemoval, undosOfRebasing, type Undo } from './shared-effects.js';

/** Records changes to any registry, holds back their events, and can undo them. */
export class Journal {
  private readonly undos: Undo[] = [];
  private readonly unpublished: Change[] = [];
  /** How many of `undos` belong to changes that are published. */
  private publishedUndos = 0;

  constructor(private readonly onAdded: (registration: Registration) => void) {}

  record<T>(fn: () => T): T {
    return recording(this.recorder, fn);
  }

  private readonly recorder: Recorder = (change) => {
    const { added, removed, waiting, missed, rebased } = change;
    this.unpublished.push(change);
    if (added) {
      cover(added, removed);
      this.undos.push(withdrawing(added));
      this.onAdded(added);
    } else if (removed) {
      // A removal by `dispose()` is undone like any other.
      removed.disposed = false;
      this.undos.push(undoOfRemoval(removed));
    } else if (waiting) {
      cover(waiting, undefined);
      this.undos.push(withdrawing(waiting));
    } else if (missed) {
      this.undos.push(...sharesOfRemovals(missed.registry, missed.key));
    } else if (rebased) {
      this.undos.push(...undosOfRebasing(rebased.registry, rebased.before));
    }
  };

  /** This waits until all are made, as a later registration may replace one that a cycle goes through. */
  refuseCyclesOfNames(): void {
    for (const { added } of this.unpublished) {
      if (added?.registry[tables].has(added)) refuseCycleOfNames(added);
    }
  }

  /** Sends the events that were held back, or hands the changes on to a journal further out. */
  publish(): void {
    this.publishedUndos = this.undos.length;
    for (const change of this.unpublished.splice(0)) report(change);
  }

  /** Takes back the changes that nobody has heard of yet. */
  undoUnpublished(): void {
    this.undoFrom(this.publishedUndos);
  }

  /** Undoes what still stands, without events, and gives the changes that this made. */
  undo(): Change[] {
    return this.undoFrom(0);
  }

  private undoFrom(start: number): Change[] {
    this.unpublished.length = 0;
    this.publishedUndos = start;
    const latestFirst = this.undos.splice(start).reverse();
    return latestFirst.flatMap((undo) => undo() ?? []);
  }
}

/** Made apart, so that it does not keep what was replaced, which would chain each reloaded application to the last. */
function withdrawing(registration: Registration): Undo {
  return () => withdraw(registration);
}
