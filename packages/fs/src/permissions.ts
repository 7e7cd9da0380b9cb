import { Slot } from '@adaptree/tree/internal';
import { statOf } from './disk.js';
import { attempt } from './errors.js';
import { origins } from './origin.js';

/** Setuid and its kin are left out: a copy has another owner, in whose name it would run. */
export const PERMISSION_BITS = 0o777;

/** The permissions of what a file or a directory in memory was copied or loaded from. */
export const permissions = new Slot<number>('permissions', (mode) => mode);

/** The permissions that a copy of a node gets. A link has none, nor has what was made in memory. */
export function permissionsOf(node: object): number | undefined {
  const origin = origins.get(node);
  if (!origin || origin.isGone) return permissions.get(node);
  const stats = attempt('read', node, origin.path, () => statOf(origin.path));
  return stats && !stats.isSymbolicLink() ? Number(stats.mode) & PERMISSION_BITS : undefined;
}
