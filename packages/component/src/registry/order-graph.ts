import { getOrCreate } from '@adaptree/interface/internal';
import type { Key } from './keys.js';

/**
 * Which names come right before which, by the `before` and `after` of all of a registry's registrations, whatever their
 * keys. It spares nearly every new one the sorting of all names.
 */
export class OrderGraph {
  private readonly successors = new Map<string, Map<string, number>>();
  private readonly predecessorCounts = new Map<string, number>();

  count({ name, before, after }: Key, step: 1 | -1): void {
    for (const later of before) this.countEdge(name, later, step);
    for (const earlier of after) this.countEdge(earlier, name, step);
  }

  successorsOf(name: string): Iterable<string> {
    return this.successors.get(name)?.keys() ?? [];
  }

  hasPredecessor(name: string): boolean {
    return this.predecessorCounts.has(name);
  }

  private countEdge(earlier: string, later: string, step: number): void {
    const successors = getOrCreate(this.successors, earlier, () => new Map());
    addTo(successors, later, step);
    addTo(this.predecessorCounts, later, step);
    if (successors.size === 0) this.successors.delete(earlier);
  }
}

function addTo(counts: Map<string, number>, name: string, step: number): void {
  const count = (counts.get(name) ?? 0) + step;
  if (count > 0) counts.set(name, count);
  else counts.delete(name);
}

/** `false` only if no way leads from this name back to it. */
export function mayCloseCycle({ name, before, after }: Key, graphs: readonly OrderGraph[]): boolean {
  if (before.includes(name)) return true;
  if (after.length === 0 && !graphs.some((graph) => graph.hasPredecessor(name))) return false;
  // The set grows as it is read.
  const reached = new Set([name, ...before]);
  for (const each of reached) {
    if (after.includes(each)) return true;
    for (const later of graphs.flatMap((graph) => [...graph.successorsOf(each)])) {
      if (later === name) return true;
      reached.add(later);
    }
  }
  return false;
}
