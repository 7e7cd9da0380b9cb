import { ForbiddenError } from './errors.js';
import { identify, type Caller } from './model/callers.js';
import { checkPermission, definedPermissions, type Permission, type PermissionRef } from './model/permissions.js';
import { levelOf } from './nodes.js';
import { decide } from './rule/decide.js';

/**
 * Whether a caller may do something at a node, by the lists of that node and of those above it.
 * @example
 * ```ts
 * import { allow, defineAcl, group, may, view } from 'adaptree/security';
 * import { Node } from 'adaptree/tree';
 *
 * const page = new Node();
 * const folder = new Node().set('page', page);
 * defineAcl('docs.sharing').set(folder, [allow(group('staff'), view)]);
 *
 * may({ id: '7', groups: ['staff'] }, view, page); // => true
 * may({}, view, page); // => false
 * ```
 */
export function may(caller: Caller, permission: PermissionRef, node: object): boolean {
  return decide(
    identify(caller, 'may: the caller'),
    checkPermission(permission, 'may: the permission'),
    levelOf(node, 'may: the node'),
  );
}

/**
 * Returns if the caller may. Call it before a change.
 * @throws ForbiddenError if not.
 * @example
 * ```ts
 * import { check, system, view } from 'adaptree/security';
 * import { Node } from 'adaptree/tree';
 *
 * check(system, view, new Node());
 * check({ id: '7' }, view, new Node()); // throws ForbiddenError
 * ```
 */
export function check(caller: Caller, permission: PermissionRef, node: object): void {
  const isAllowed = decide(
    identify(caller, 'check: the caller'),
    checkPermission(permission, 'check: the permission'),
    levelOf(node, 'check: the node'),
  );
  if (!isAllowed) throw new ForbiddenError(permission);
}

/** The defined permissions that `may` allows, in the order of their definition. */
export function permissionsOf(caller: Caller, node: object): Permission[] {
  const identity = identify(caller, 'permissionsOf: the caller');
  const level = levelOf(node, 'permissionsOf: the node');
  return [...definedPermissions.values()].filter(({ id }) => decide(identity, id, level));
}
