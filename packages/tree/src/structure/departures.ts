const onceHeld = new WeakSet<object>();
const loadedAsValues = new WeakSet<object>();

/** Notes that a node has been some parent's child. Whenever it is without one, it has left a tree and is no tree's root. */
export function noteDeparture(child: object): void {
  onceHeld.add(child);
}

export function wasEverHeld(node: object): boolean {
  return onceHeld.has(node);
}

/** Notes that a file had the node only as a value, as it has a deleted page that a plain reference kept. */
export function noteLoadedAsValue(node: object): void {
  loadedAsValues.add(node);
}

export function wasLoadedAsValue(node: object): boolean {
  return loadedAsValues.has(node);
}
