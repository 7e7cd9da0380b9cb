import { parentOf } from '@adaptree/component/internal';
import { describe, isObject } from '@adaptree/interface/internal';
import type { ChildStorage } from '@adaptree/tree';
import {
  checkAdopted,
  checkStored,
  demandIndex,
  demandsIndex,
  evict,
  identities,
  Identity,
  isNodespaceKey,
  MappingBase,
  nodespacesOf,
  OrderedMap,
  ownStorageOf,
  storageHas,
  storeChild,
  unstoreChild,
  uuidOf,
} from '@adaptree/tree/internal';
import { expected } from '../errors.js';
import { asString, asStrings, type Pairs } from '../format.js';
import { builtInName } from '../types/built-ins.js';
import { pairsIn, type Parts, type Codec } from './codec.js';
import type { Sample } from './sample.js';

export const uuidCodec: Codec<MappingBase> = {
  applies: (object) => identities.get(object) !== undefined,
  parts: ['uuid'],
  save: (node) => ({ uuid: uuidOf(node) }),
  load(node, parts) {
    if (parts.uuid !== undefined) {
      identities.set(node, new Identity(asString(parts.uuid, 'the uuid') || expected('a uuid that is not empty')));
    }
    if (demandsIndex(node)) demandIndex(node);
  },
};

export function entriesIn(storage: ChildStorage): Pairs {
  if (storage instanceof OrderedMap) return storage.pairs();
  const entries: Pairs = [];
  for (const key of storage.keys()) entries.push([key, storage.get(key)]);
  return entries;
}

/** Whether a user's storage is a `Map` that each instance makes for itself. Any other may be shared. */
function isPrivateMap(node: MappingBase, sample: Sample): boolean {
  const isField = Object.hasOwn(node, 'storage') && builtInName(node.storage) === 'Map';
  return isField && node.storage !== (sample.instance() as MappingBase).storage;
}

/** The keys that the constructor puts into a storage which loading will not clear, and which the node has lost. */
function deletedChildrenOf(node: MappingBase, storage: ChildStorage, sample: Sample): string[] | undefined {
  if (isPrivateMap(node, sample)) return undefined;
  try {
    return [...(sample.instance() as MappingBase).storage.keys()].filter((key) => !storageHas(storage, key));
  } catch {
    // Without its fields, a new instance may have no storage yet, and so no children.
    return undefined;
  }
}

/** The keys of a user's storage that give way to the stored children. Others may be those of whoever shares it. */
function keysToClear(node: MappingBase, parts: Parts, sample: Sample): string[] {
  const { storage } = node;
  const present = [...storage.keys()];
  if (present.length === 0 || isPrivateMap(node, sample)) return present;
  const stored = pairsIn(parts, 'children').map(([key]) => key);
  const doomed = new Set(asStrings(parts.deletedChildren ?? [], 'deletedChildren'));
  const wanted = new Set(stored);
  // A key that is set again keeps its place, which must not be the wrong one.
  const isInOrder = present.filter((key) => wanted.has(key)).every((key, index) => key === stored[index]);
  const isMadeByConstructor = (key: string): boolean => parentOf(storage.get(key)) === node;
  return present.filter((key) => (wanted.has(key) ? !isInOrder : doomed.has(key) || isMadeByConstructor(key)));
}

export const childrenCodec: Codec<MappingBase> = {
  applies: (object) => object instanceof MappingBase,
  parts: ['children', 'deletedChildren'],
  save(node, { sample }) {
    const { storage } = node;
    if (storage === ownStorageOf(node)) return storage.size === 0 ? undefined : { children: entriesIn(storage) };
    return { children: entriesIn(storage), deletedChildren: deletedChildrenOf(node, storage, sample) };
  },
  load(node, parts, { sample }) {
    const { storage } = node;
    const own = ownStorageOf(node);
    if (storage === own) {
      // Nobody else has seen this storage, so a failure need take nothing back.
      while (own.size > 0) own.delete(own.keyAt(0)!);
      for (const [key, child] of pairsIn(parts, 'children')) own.insert(own.size, key, child);
    } else {
      for (const key of keysToClear(node, parts, sample)) unstoreChild(storage, key);
      for (const [key, child] of pairsIn(parts, 'children')) {
        // Nodes are checked once they have their places. A storage may trip over a value that its node never takes.
        if (!isObject(child)) node[checkStored](key, child);
        storeChild(storage, key, child);
      }
    }
    node[evict]();
  },
  check(node) {
    const { storage } = node;
    if (storage instanceof OrderedMap && storage.size === 0) return;
    for (const [key, child] of entriesIn(storage)) node[checkStored](key, child);
  },
};

export const nodespacesCodec: Codec<MappingBase> = {
  applies: (object) => object instanceof MappingBase && 'nodespaces' in Object.getPrototypeOf(object),
  parts: ['nodespaces'],
  save(node) {
    const spaces = nodespacesOf.get(node);
    return spaces && { nodespaces: [...spaces] };
  },
  load(node, parts) {
    const spaces = pairsIn(parts, 'nodespaces');
    if (spaces.length > 0 || nodespacesOf.get(node)) nodespacesOf.set(node, new Map(spaces));
  },
  check(node) {
    for (const [key, child] of nodespacesOf.get(node) ?? []) {
      if (!isNodespaceKey(key)) expected(`the nodespace ${describe(key)} to be shaped __x__`);
      checkAdopted(node, key, child);
    }
  },
};
