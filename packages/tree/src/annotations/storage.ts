import { ownerOf } from '../structure/owners.js';
import { Slot } from '../structure/slot.js';

/** Stands in the map for an annotation of a text, which is built when it is first asked for. */
export abstract class LazyAnnotation {
  /** Builds the value, once. */
  abstract read(): unknown;
  /** Builds it if this program can, and tells whether it has a value. */
  abstract tryToRead(): boolean;
}

function shown(value: unknown): unknown {
  return value instanceof LazyAnnotation && value.tryToRead() ? value.read() : value;
}

/** A node's annotations by id. A shallow copy has its own map, with the same values. */
export const annotationsOf = new Slot<Map<string, unknown>>(
  'annotations',
  (values) => new Map(values),
  (values) => (values.size > 0 ? new Map(Array.from(values, ([id, value]) => [id, shown(value)])) : undefined),
);

/** Is told which of a node's annotations only hold the default that reading made. */
export interface DefaultWatcher {
  made(id: string, value: unknown): void;
  assigned(id: string): void;
  /** Has another node watched in the same way. */
  watch(node: object): void;
}

export const defaultWatchers = new WeakMap<object, DefaultWatcher>();

/** For a part of a node that reading has made, as it makes `attrs`: its defaults count as the node's do. */
export function watchDefaultsLike(node: object, part: object): void {
  ownerOf(node)?.expectDefault(part);
  defaultWatchers.get(node)?.watch(part);
}

export interface AnnotationDefinition {
  readonly version: number;
  readonly migrate?: (value: unknown, from: number) => unknown;
}

export const annotationDefinitions = new Map<string, AnnotationDefinition>();

/** In a text, what follows this is the id of a list of permissions. */
export const ACL_PREFIX = 'adaptree.acl:';
/** In a text, what follows this is the id of the annotation whose version it holds. */
export const VERSION_PREFIX = 'adaptree.version:';
