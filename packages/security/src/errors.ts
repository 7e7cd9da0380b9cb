import { describe } from '@adaptree/interface/internal';
import type { PermissionRef } from './model/permissions.js';

/**
 * The caller may not do that. It is safe to show: it tells nothing of the lists, nor of the node,
 * whose name may be a secret too.
 */
export class ForbiddenError extends Error {
  override readonly name = 'ForbiddenError';
  readonly code = 'ERR_FORBIDDEN';

  constructor(
    /** The permission that was asked for. */
    readonly permission: PermissionRef,
    /** Where it is lacking, in words. */
    place = 'here',
  ) {
    super(`The caller does not have the permission ${describe(permission.id)} ${place}. explain() tells why.`);
  }
}
