import { listsOf, type Level } from '@adaptree/security/internal';
import type { NodeAcls } from '@adaptree/serializer/contract';

/** The level of a child with these lists. `node` is for messages: for a row that is not loaded, its id will do. */
export function levelBelow(above: Level | undefined, acls: NodeAcls, node: unknown): Level | undefined {
  return acls.size === 0 ? above : { node, lists: listsOf(acls, node), above };
}
