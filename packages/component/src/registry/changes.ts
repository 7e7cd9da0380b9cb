import type { Key } from './keys.js';
import { announce } from './parts.js';
import type { Registration, Registry } from './registration.js';

/** One complete change to a registry. Only `added` and `removed` have events. With both, the one replaced the other. */
export interface Change {
  readonly added?: Registration | undefined;
  readonly removed?: Registration | undefined;
  /** A registration that was made to wait under another. */
  readonly waiting?: Registration;
  /** A removal that found nothing. */
  readonly missed?: { readonly registry: Registry; readonly key: Key };
  readonly rebased?: { readonly registry: Registry; readonly before: readonly Registry[] };
}

/** Takes the changes to all registries during `recording`, in place of their events. */
export type Recorder = (change: Change) => void;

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

export function isRecording(): boolean {
  return recorder !== undefined;
}

/** Sends the events of a change, unless it is being recorded. */
export function report(change: Change): void {
  if (recorder) return recorder(change);
  const { added, removed } = change;
  removed?.registry[announce](removed, 'removed');
  added?.registry[announce](added, 'added');
}
