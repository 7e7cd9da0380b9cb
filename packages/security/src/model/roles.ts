import { checkFree, titleFrom, type DefinitionOptions } from './ids.js';
import { checkGrantables, type Grantable, type RoleRef } from './permissions.js';

/** A name for several permissions. */
export interface Role extends RoleRef {
  /** What a page shows for it. */
  readonly title: string;
  /** The permissions and roles that it was defined with. */
  readonly members: readonly Grantable[];
}

/** All that a role leads to. */
interface Expansion {
  readonly permissions: Set<string>;
  hasAll: boolean;
  /** It is, or leads to, a role that is not defined. */
  isInDoubt: boolean;
}

const definedRoles = new Map<string, Role>();
/** Of defined roles only, so that stored lists cannot make it grow. */
const expansions = new Map<string, Expansion>();

/**
 * Defines a name for permissions and other roles. Lists hold its id, so a new definition holds at once.
 * @throws InvalidArgumentError if the id is taken.
 * @example
 * ```ts
 * import { definePermission, defineRole, view } from 'adaptree/security';
 *
 * const edit = definePermission('docs.edit');
 * const editor = defineRole('docs.editor', [view, edit], { title: 'Editor' });
 * editor.members.map(({ id }) => id); // => ['view', 'docs.edit']
 * ```
 */
export function defineRole(id: string, members: readonly Grantable[], options: DefinitionOptions = {}): Role {
  const title = titleFrom(options, id, 'defineRole');
  checkFree(definedRoles, id, 'defineRole', options.replace);
  const checked = checkGrantables(members, 'defineRole: members');
  const role: Role = Object.freeze({ kind: 'role', id, title, members: checked });
  definedRoles.set(id, role);
  expansions.clear();
  return role;
}

export function isRoleDefined(id: string): boolean {
  return definedRoles.has(id);
}

/** Roles that were replaced may lead to each other. */
function expand(id: string): Expansion {
  const expansion: Expansion = { permissions: new Set(), hasAll: false, isInDoubt: false };
  const reached = new Set([id]);
  for (const each of reached) {
    const role = definedRoles.get(each);
    if (!role) expansion.isInDoubt = true;
    for (const member of role?.members ?? []) {
      if (member.kind === 'all') expansion.hasAll = true;
      else if (member.kind === 'role') reached.add(member.id);
      else expansion.permissions.add(member.id);
    }
  }
  if (definedRoles.has(id)) expansions.set(id, expansion);
  return expansion;
}

/** Whether one of them stands for a permission. `inDoubt` answers for a role that is not defined. */
export function covers(named: readonly Grantable[], permission: string, inDoubt: boolean): boolean {
  for (const each of named) {
    if (each.kind === 'all') return true;
    if (each.kind === 'permission') {
      if (each.id === permission) return true;
      continue;
    }
    const { hasAll, isInDoubt, permissions } = expansions.get(each.id) ?? expand(each.id);
    if (hasAll || permissions.has(permission) || (isInDoubt && inDoubt)) return true;
  }
  return false;
}
