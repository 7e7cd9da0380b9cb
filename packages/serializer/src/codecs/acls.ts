// A list of permissions is saved as an annotation of plain data, which every reader of format 2 can carry along.
import { describe, isObject } from '@adaptree/interface/internal';
import { ACL_PREFIX, aclTables, loadAcls, reach, type NodeAcl } from '@adaptree/tree/internal';
import { expected } from '../errors.js';
import { isItsOwnJson } from '../format.js';
import { builtInName } from '../types/built-ins.js';
import { pairsIn, type Codec } from './codec.js';
import type { StoredAnnotation } from './stored-annotation.js';

function isContainer(value: unknown): value is object {
  return isObject(value) && (Array.isArray(value) || builtInName(value) === 'Object');
}

function aclOf(id: string, value: unknown): NodeAcl {
  const list = `the list of permissions ${describe(id)}`;
  for (const each of reach(value, (container) => Object.values(isContainer(container) ? container : {}))) {
    if (isContainer(each)) Object.freeze(each);
    else if (!isItsOwnJson(each)) expected(`${list} to be plain data`);
  }
  const { copied, entries } = Object(value) as Partial<NodeAcl>;
  if (typeof copied !== 'boolean' || entries === undefined) expected(`${list} to have "copied" and "entries"`);
  return value as NodeAcl;
}

export const aclsCodec: Codec = {
  applies: () => true,
  parts: ['annotations'],
  save(node) {
    const acls = aclTables.get(node)?.byId;
    if (!acls?.size) return undefined;
    // A copy, so that the text says nothing of what is frozen, or shared with other lists.
    const plain = ({ copied, entries }: NodeAcl): unknown => JSON.parse(JSON.stringify({ copied, entries }));
    return { annotations: Array.from(acls, ([id, acl]) => [ACL_PREFIX + id, plain(acl)]) };
  },
  load(node, parts) {
    let acls: Map<string, NodeAcl> | undefined;
    for (const [key, stored] of pairsIn(parts, 'annotations')) {
      if (!key.startsWith(ACL_PREFIX)) continue;
      const id = key.slice(ACL_PREFIX.length);
      (acls ??= new Map()).set(id, aclOf(id, (stored as StoredAnnotation).read()));
    }
    if (acls || aclTables.get(node)) loadAcls(node, acls ?? new Map());
  },
};
