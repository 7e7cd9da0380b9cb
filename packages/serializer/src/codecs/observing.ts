import { describe } from '@adaptree/interface/internal';
import {
  baseNameOf,
  baseNames,
  checkLevel,
  file,
  namesakesIn,
  Observed,
  Observer,
  ownLevels,
  rules,
} from '@adaptree/tree/internal';
import { expected } from '../errors.js';
import { asArray, asString, itemAt } from '../format.js';
import { loadItems } from './items.js';
import { pairsIn, type ContentCodec } from './codec.js';

export const observedCodec: ContentCodec = {
  applies: (object) => object instanceof Observed || object instanceof Observer,
  parts: ['itemName'],
  save: (node) => ({ itemName: baseNameOf(node) || undefined }),
  load: (node, parts) => void baseNames.set(node, asString(parts.itemName ?? '', 'itemName')),
};

/** For each child, its place by arrival among those of its name. Left out where that is the order of the children. */
function arrivalsOf(node: Observer): number[] | undefined {
  const counts = new Map<string, number>();
  let isInOrder = true;
  const places = Array.from(node, (child) => {
    const name = child.getName();
    const place = namesakesIn(node, name)!.indexOf(child);
    isInOrder &&= place === (counts.get(name) ?? 0);
    counts.set(name, place + 1);
    return place;
  });
  return isInOrder ? undefined : places;
}

const unfiled = new WeakMap<Observer, Observed[]>();

export const observerCodec: ContentCodec<Observer> = {
  applies: (object) => object instanceof Observer,
  parts: ['levels', 'items', 'arrivals'],
  save: (node) => ({ levels: [...(ownLevels.get(node) ?? [])], items: [...node], arrivals: arrivalsOf(node) }),
  load(node, parts) {
    ownLevels.set(node, undefined);
    for (const [name, level] of pairsIn(parts, 'levels')) {
      const rule = [...rules.values()].find((each) => each.name === name) ?? expected(`no rule ${describe(name)}`);
      node.setLevel(rule, checkLevel(rule, level));
    }
    const items = loadItems(node, parts, (child) => child instanceof Observed || expected('each item to be Observed'));
    const places = asArray<number>(parts.arrivals ?? items.map(() => 0), 'arrivals');
    if (places.length !== items.length) expected('as many arrivals as items');
    for (const place of places) itemAt(items, place, 'each arrival');
    const order = items.map((_, index) => index).sort((a, b) => places[a]! - places[b]!);
    unfiled.set(
      node,
      order.map((index) => items[index] as Observed),
    );
  },
  check(node) {
    // Only now do the children have their names.
    for (const child of unfiled.get(node) ?? []) file(node, child.getName(), child);
    unfiled.delete(node);
  },
};
