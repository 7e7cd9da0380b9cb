// A row's lists as they are stored: a JSON array of `{ id, copied, entries }`, in the order of the ids.
import { createHash } from 'node:crypto';
import { getOrCreate } from '@adaptree/interface/internal';
import { listsOf } from '@adaptree/security/internal';
import type { NodeAcl, NodeAcls } from '@adaptree/serializer/contract';
import { StoreFormatError } from '../errors.js';

/** Longer lists stay out of the node's row, which every request that passes it reads. */
const MOST_CHARACTERS_IN_THE_ROW = 1000;

export const NO_ACLS: NodeAcls = new Map();

export interface StoredAcls {
  /** For `adaptree_nodes.acls`. Equal values stand for equal lists. */
  readonly column: string | null;
  /** For `adaptree_long_acls`, if the column has only a digest. */
  readonly long?: string;
}

export function isDigest(column: string | null | undefined): column is string {
  return column?.[0] === '#';
}

/** A commit needs them for two tables. */
const written = new WeakMap<NodeAcls, StoredAcls>();

/** @throws InvalidArgumentError for a list that came from a file, and holds what is no entry. */
export function writeAcls(acls: NodeAcls, node: object): StoredAcls {
  return acls.size === 0 ? { column: null } : getOrCreate(written, acls, () => write(acls, node));
}

function write(acls: NodeAcls, node: object): StoredAcls {
  const lists = listsOf(acls, node).map(({ id, entries }) => ({ id, copied: acls.get(id)!.copied, entries }));
  const text = JSON.stringify(lists);
  if (text.length <= MOST_CHARACTERS_IN_THE_ROW) return { column: text };
  return { column: `#${createHash('sha256').update(text).digest('hex')}`, long: text };
}

export function readAcls(text: string | undefined, rowId: string): NodeAcls {
  try {
    const lists: (NodeAcl & { id: string })[] = JSON.parse(text!, (_key, value: unknown) => Object.freeze(value));
    return new Map(lists.map(({ id, copied, entries }) => [id, { copied, entries }]));
  } catch (cause) {
    const problem = `The lists of permissions of the node with the id ${rowId} are damaged.`;
    throw new StoreFormatError(`${problem} Restore the store from a backup.`, { cause });
  }
}

/** Every draft of a transaction compares them again. */
const texts = new WeakMap<NodeAcl, string>();

function textOf(acl: NodeAcl): string {
  return getOrCreate(texts, acl, () => JSON.stringify(acl.entries));
}

function isSame(a: NodeAcl | undefined, b: NodeAcl | undefined): boolean {
  if (!a || !b || a.copied !== b.copied) return false;
  return a.entries === b.entries || textOf(a) === textOf(b);
}

/** The ids of the lists that one has and the other lacks, or has otherwise. */
export function differingAcls(before: NodeAcls, after: NodeAcls): Set<string> {
  const ids = [...after.keys(), ...before.keys()];
  return new Set(ids.filter((id) => !isSame(before.get(id), after.get(id))));
}

export function areSameAcls(a: NodeAcls, b: NodeAcls): boolean {
  return a === b || (a.size === b.size && (a.size === 0 || differingAcls(a, b).size === 0));
}
