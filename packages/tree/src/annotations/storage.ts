import { Slot } from '../structure/slot.js';

/** A node's annotations by id. A shallow copy has its own map, with the same values. */
export const annotationsOf = new Slot<Map<string, unknown>>(
  'annotations',
  (values) => new Map(values),
  (values) => (values.size > 0 ? values : undefined),
);

/** Stands in the map for an annotation that was loaded before its plugin was there. */
export abstract class UnreadAnnotation {
  /** Builds the value. */
  abstract read(id: string): unknown;
}

/** Is told which of a node's annotations only hold the default that reading made. */
export interface DefaultWatcher {
  made(id: string, value: unknown): void;
  assigned(id: string): void;
}

export const defaultWatchers = new WeakMap<object, DefaultWatcher>();

export const definedIds = new Set<string>();
