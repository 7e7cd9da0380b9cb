// A top of the trash as users are given it, and the option `as`.
import { specOf, type Spec } from '@adaptree/interface/internal';
import type { NodeRow } from '../../tables/format.js';
import type { Trashed } from '../../types.js';
import type { Session } from '../session.js';
import { copyAt, storedRowsAt, withFailingNode } from './copies.js';
import type { Found } from './finding.js';

/** `undefined` if the node is not of the wanted kind, or cannot be read to tell. */
export async function itemOf(
  session: Session,
  { entry, place }: Found,
  stored: NodeRow | undefined,
  wanted: Spec | undefined,
): Promise<Trashed | undefined> {
  const { node: id, path, time, caller } = entry;
  const item = { id, path, time: new Date(time), caller };
  try {
    const node = await copyAt(session, place, stored);
    return !wanted || specOf(node).implies(wanted) ? { ...item, node } : undefined;
  } catch (error) {
    const unreadable = withFailingNode(item, error);
    return wanted ? undefined : unreadable;
  }
}

export async function isWanted(session: Session, found: Found, wanted: Spec): Promise<boolean> {
  const rows = await storedRowsAt(session, [found.place]);
  return (await itemOf(session, found, rows.get(found.entry.node), wanted)) !== undefined;
}
