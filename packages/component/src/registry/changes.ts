import type { Components } from './components.js';
import { announce } from './parts.js';
import { Registered, Unregistered } from './registration-events.js';
import type { Registration } from './registration.js';

/** One complete change to a registry. With both, the one has replaced the other. */
export interface Change {
  readonly added?: Registration | undefined;
  readonly removed?: Registration | undefined;
}

/** Takes the changes to all registries during `recording`, in place of their events. */
export interface Recorder {
  changed(change: Change): void;
  /** A registration was made that waits under another. */
  waits(registration: Registration): void;
  rebased(registry: Components, before: readonly Components[]): void;
}

let recorder: Recorder | undefined;

export function recording<T>(inner: Recorder, fn: () => T): T {
  const outer = recorder;
  recorder = inner;
  try {
    return fn();
  } finally {
    recorder = outer;
  }
}

/** Sends the events of a change, unless it is being recorded. */
export function report(change: Change): void {
  if (recorder) return recorder.changed(change);
  const { added, removed } = change;
  removed?.registry[announce](new Unregistered(removed));
  added?.registry[announce](new Registered(added));
}

export function reportWaiting(registration: Registration): void {
  recorder?.waits(registration);
}

export function reportBases(registry: Components, before: readonly Components[]): void {
  recorder?.rebased(registry, before);
}
