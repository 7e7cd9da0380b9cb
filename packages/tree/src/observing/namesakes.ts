import { getOrCreate } from '@adaptree/interface/internal';
import { onRefusal } from '../structure/change.js';
import { OrderedMap } from '../structure/ordered-map.js';
import { Slot } from '../structure/slot.js';

/** An observer's children by name, those of each name in the order in which they came by it. */
const arrivals = new Slot<Map<string, OrderedMap<object, null>>>('arrivals');

export function namesakesIn<T extends object>(observer: object, name: string): OrderedMap<T, null> | undefined {
  return arrivals.get(observer)?.get(name) as OrderedMap<T, null> | undefined;
}

export function file(observer: object, name: string, child: object, index?: number): void {
  const byName = arrivals.get(observer) ?? arrivals.set(observer, new Map<string, OrderedMap<object, null>>());
  const namesakes = getOrCreate(byName, name, () => new OrderedMap<object, null>());
  namesakes.insert(index ?? namesakes.size, child, null);
  onRefusal(() => unfile(observer, name, child));
}

export function unfile(observer: object, name: string, child: object): void {
  const namesakes = namesakesIn(observer, name)!;
  const index = namesakes.indexOf(child);
  namesakes.delete(child);
  if (namesakes.size === 0) arrivals.get(observer)!.delete(name);
  onRefusal(() => file(observer, name, child, index));
}
