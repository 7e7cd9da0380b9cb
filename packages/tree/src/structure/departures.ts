const onceHeld = new WeakSet<object>();

/** Notes that a node has been some parent's child. Whenever it is without one, it has left a tree and is no tree's root. */
export function noteDeparture(child: object): void {
  onceHeld.add(child);
}

export function wasEverHeld(node: object): boolean {
  return onceHeld.has(node);
}
