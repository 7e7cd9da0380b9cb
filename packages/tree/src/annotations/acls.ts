// Where a node keeps its lists of permissions. What their entries mean is for `adaptree/security` to say.
import { copyHook } from '@adaptree/copy';
import { unwrap } from '@adaptree/interface/internal';
import { checkChange } from '../structure/owners.js';
import { Slot } from '../structure/slot.js';
import { checkIsLocation, checkNotFrozen, realNode, type Subject } from './checks.js';

/** One list on one node. */
export interface NodeAcl {
  /** JSON data, frozen at every depth. From a file it may have any shape. */
  readonly entries: unknown;
  /** Whether a copy of the node gets it. */
  readonly copied: boolean;
}

/** A node's lists by id. A change makes another map, so its identity tells whether there was one. */
export type NodeAcls = ReadonlyMap<string, NodeAcl>;

const NONE: NodeAcls = new Map();

/** A node that a store has made as a read-only copy. The lists above it, and its own, may have changed since. */
interface ReadOnlyCopy {
  /** Whether it has been given the lists that it had. */
  readonly hasLists: boolean;
  refusal(node: object): Error;
}

/** The hook is here and not on the node, whose class may want one of its own. */
class AclTable {
  constructor(
    readonly byId: NodeAcls,
    readonly ofCopy?: ReadOnlyCopy,
  ) {}

  [copyHook](): AclTable {
    return new AclTable(new Map([...this.byId].filter(([, { copied }]) => copied)));
  }
}

export const aclTables = new Slot<AclTable>(
  'acls',
  (table) => table[copyHook](),
  ({ byId }) => (byId.size > 0 ? byId : undefined),
);

export function aclsOf(node: object): NodeAcls {
  const table = aclTables.get(unwrap(node));
  if (table?.ofCopy?.hasLists === false) throw table.ofCopy.refusal(node);
  return table?.byId ?? NONE;
}

/** The lists that a question may go by. */
export function aclsInForce(node: object): NodeAcls {
  const table = aclTables.get(unwrap(node));
  if (table?.ofCopy) throw table.ofCopy.refusal(node);
  return table?.byId ?? NONE;
}

/** Gives a node a list, or with `undefined` takes it away. It is a change like any other. */
export function setAcl(given: object, id: string, acl: NodeAcl | undefined): void {
  const subject: Subject = ['list', id];
  const node = realNode(given, subject);
  checkIsLocation(node, subject);
  checkChange(node);
  const acls = new Map(aclsOf(node));
  if (acl) acls.set(id, Object.freeze({ entries: acl.entries, copied: acl.copied }));
  else if (!acls.delete(id)) return;
  checkNotFrozen(node, subject, 'Set its lists before you freeze it.');
  aclTables.assign(node, new AclTable(acls));
}

/** Gives a node that is being loaded the lists that were stored, in place of any that its constructor made. */
export function loadAcls(node: object, acls: NodeAcls): void {
  if (acls.size > 0 || aclTables.get(node)) aclTables.set(node, new AclTable(acls));
}

/** Has every question about a read-only copy throw. Without `acls`, so does reading its lists. */
export function refuseQuestions(copy: object, acls: NodeAcls | undefined, refusal: (node: object) => Error): void {
  aclTables.set(copy, new AclTable(acls ?? NONE, { hasLists: acls !== undefined, refusal }));
}
