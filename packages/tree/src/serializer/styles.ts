import { describe } from '@adaptree/interface/internal';
import { checkAdopted } from '../behaviors/adopt.js';
import { INodespaces, isNodespaceKey, nodespacesOf } from '../behaviors/nodespaces.js';
import { forgetAncestry } from '../dom/ancestry.js';
import { checkPlacement } from '../dom/editing.js';
import { attributesOf, Element } from '../dom/element.js';
import { Node as DomNode, Text } from '../dom/node.js';
import { checkStored, evict, MappingBase } from '../mapping/base.js';
import { ownStorages, storeChild, unstoreChild } from '../mapping/store.js';
import { demandIndex, demandsIndex } from '../mapping/uuid-index.js';
import { identities, Identity, uuidOf } from '../mapping/uuid.js';
import { file, namesakesIn } from '../observing/namesakes.js';
import { Observed } from '../observing/observed.js';
import { Observer } from '../observing/observer.js';
import { checkLevel, ownLevels, rules } from '../observing/rules.js';
import { release, type Kin } from '../structure/kinship.js';
import { baseNameOf, baseNames, childrenOf, listOf } from '../structure/list-node.js';
import { expected } from './errors.js';
import { asArray, asString, itemAt, type Pairs } from './format.js';

/** The inner state of a node, by the keys that it has in a record. What is `undefined` or empty is left out. */
export type Parts = Record<string, unknown>;

/** How one kind of node stores its inner state. An object may be of several kinds. */
export interface Style<T extends object = object> {
  applies(object: object): boolean;
  /** The keys that it may have in a record. */
  readonly parts: readonly string[];
  save(node: T): Parts;
  /** The parts come from a file, and are checked here. */
  load(node: T, parts: Parts): void;
  /** Runs once every node is loaded, and before one is saved. */
  check?(node: T): void;
}

function pairsIn(parts: Parts, part: string): Pairs {
  return (parts[part] ?? []) as Pairs;
}

const mapping: Style<MappingBase> = {
  applies: (object) => object instanceof MappingBase,
  parts: ['uuid', 'children', 'nodespaces'],
  save(node) {
    const { storage } = node;
    const children = Array.from(storage.keys(), (key) => [key, storage.get(key)]);
    return { uuid: uuidOf(node), children, nodespaces: [...(nodespacesOf.get(node) ?? [])] };
  },
  load(node, parts) {
    const { storage } = node;
    // What the constructor made gives way. A user's storage may be shared, so nothing is deleted from that.
    if (ownStorages.get(node) === storage) for (const key of [...storage.keys()]) unstoreChild(storage, key);
    for (const [key, child] of pairsIn(parts, 'children')) storeChild(storage, key, child);
    node[evict]();

    const spaces = pairsIn(parts, 'nodespaces');
    if (INodespaces.providedBy(node)) nodespacesOf.set(node, new Map(spaces));
    else if (spaces.length > 0) expected('no nodespaces, as its class has none');
    if (parts.uuid !== undefined) {
      if (uuidOf(node) === undefined) expected('no uuid, as its class has none');
      identities.set(node, new Identity(asString(parts.uuid, 'the uuid') || expected('a uuid that is not empty')));
    }
    if (demandsIndex(node)) demandIndex(node);
  },
  check(node) {
    for (const key of node.storage.keys()) node[checkStored](key, node.storage.get(key));
    for (const [key, child] of nodespacesOf.get(node) ?? []) {
      if (!isNodespaceKey(key)) expected(`the nodespace ${describe(key)} to be shaped __x__`);
      checkAdopted(node, key, child);
    }
  },
};

/** Replaces the children that the constructor made. */
function loadItems(node: object, parts: Parts, check: (child: object) => void): object[] {
  const list = listOf(node);
  for (const child of childrenOf<object>(node)) (node as Kin)[release]!(child);
  const items = asArray<object>(parts.items ?? [], 'items');
  for (const child of items) {
    check(Object(child));
    if (list.has(child)) expected('each of the items once');
    list.insert(list.size, child);
  }
  return items;
}

const dom: Style<DomNode> = {
  applies: (object) => object instanceof DomNode,
  parts: ['nodeName', 'data', 'attributes', 'items'],
  save: (node) => ({
    nodeName: node.nodeName,
    data: node instanceof Text ? node.data : undefined,
    attributes: [...(attributesOf.get(node) ?? [])],
    items: [...node],
  }),
  load(node, parts) {
    baseNames.set(node, asString(parts.nodeName, 'nodeName') || expected('a nodeName that is not empty'));
    if (node instanceof Text) node.data = asString(parts.data, 'data');
    else if ('data' in parts) expected('data in a Text only');
    if (node instanceof Element) {
      node.attributes.clear();
      for (const [name, value] of pairsIn(parts, 'attributes')) node.setAttribute(name, value as string);
    } else if ('attributes' in parts) expected('attributes in an Element only');
    loadItems(node, parts, (child) => {
      checkPlacement(node, child);
      if ((child as DomNode).parentNode) expected('a DOM node to be in one parent only');
    }).forEach(forgetAncestry);
  },
  check(node) {
    for (const [name, value] of attributesOf.get(node) ?? []) asString(value, `the attribute ${describe(name)}`);
  },
};

const observed: Style = {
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

const observer: Style<Observer> = {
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

const styles: Style<never>[] = [mapping, dom, observed, observer];

/** For a kind of node that this module cannot import. */
export function addStyle<T extends object>(style: Style<T>): void {
  styles.push(style);
}

export function stylesOf(object: object): Style[] {
  return styles.filter((style) => style.applies(object)) as unknown as Style[];
}
