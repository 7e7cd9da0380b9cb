import { InvalidArgumentError } from '../model/errors.js';

/** The C3 order of `start` and all its bases. */
export function linearize<T>(start: T, basesOf: (node: T) => readonly T[]): T[] {
  const orders = new Map<T, T[]>();
  const begun = new Set<T>();
  const pending = [start];
  while (pending.length > 0) {
    const node = pending.at(-1)!;
    begun.add(node);
    // A run of single bases needs no merge, and its links need no order of their own: long chains stay linear.
    const run = new Set([node]);
    let bases = basesOf(node);
    while (bases.length === 1 && !run.has(bases[0]!)) {
      run.add(bases[0]!);
      bases = basesOf(bases[0]!);
    }

    const unordered = bases.find((base) => !orders.has(base));
    if (unordered === undefined) {
      const ordersOfBases = bases.map((base) => orders.get(base)!);
      orders.set(node, [...run, ...merge([...ordersOfBases, [...bases]])]);
      pending.pop();
    } else if (begun.has(unordered)) {
      throw new InvalidArgumentError('These bases would form a cycle.');
    } else {
      pending.push(unordered);
    }
  }
  return orders.get(start)!;
}

/** Merges the bases' orders, followed by the list of the bases themselves. */
function merge<T>(lists: readonly T[][]): T[] {
  const stacks = lists.map((list) => list.toReversed());
  const timesBehind = new Map<T, number>();
  const count = (node: T, change: number): unknown => timesBehind.set(node, (timesBehind.get(node) ?? 0) + change);
  for (const list of lists) for (const node of list.slice(1)) count(node, 1);

  const merged: T[] = [];
  while (stacks.some((stack) => stack.length > 0)) {
    const next = stacks.find((stack) => stack.length > 0 && !timesBehind.get(stack.at(-1)!))?.at(-1);
    // C3 has no answer. Keeping each node's last mention still puts it before its bases.
    if (next === undefined) return [...new Set(lists.slice(0, -1).flat().reverse() as T[])].reverse();
    merged.push(next);
    for (const stack of stacks) {
      if (stack.at(-1) !== next) continue;
      stack.pop();
      if (stack.length > 0) count(stack.at(-1)!, -1);
    }
  }
  return merged;
}
