// A tree may have a registry above its root, which takes the place of the global one for all of its nodes.
import type { Components } from '../registry/components.js';

let byRoot: WeakMap<object, Components> | undefined;
const inUse = new WeakSet<Components>();

/** Call it before the tree has sites. */
export function setRegistryAbove(root: object, registry: Components): void {
  byRoot ??= new WeakMap();
  byRoot.set(root, registry);
  inUse.add(registry);
}

export function registryAboveRoot(root: unknown): Components | undefined {
  return byRoot?.get(root as object);
}

export function hasAnyRootARegistry(): boolean {
  return byRoot !== undefined;
}

export function isAboveARoot(registry: Components): boolean {
  return inUse.has(registry);
}
