import { badArgument, describe, notDefinedYet } from '@adaptree/interface/internal';
import { checkFree, isId, titleFrom, type DefinitionOptions } from './ids.js';

/** A permission as an entry holds it: by its id alone. */
export interface PermissionRef {
  /** Tells it from a role. */
  readonly kind: 'permission';
  /** The id that lists hold. */
  readonly id: string;
}

/** A role as an entry holds it: by its id alone. */
export interface RoleRef {
  /** Tells it from a permission. */
  readonly kind: 'role';
  /** The id that lists hold. */
  readonly id: string;
}

/** The type of `allPermissions`. */
export interface AllPermissions {
  /** Tells it from a permission and from a role. */
  readonly kind: 'all';
  /** It has none. */
  readonly id?: undefined;
}

/** What an entry or a role can name: a permission, a role, or `allPermissions`. */
export type Grantable = PermissionRef | RoleRef | AllPermissions;

/** Something that a caller may do, or may not. */
export interface Permission extends PermissionRef {
  /** What a page shows for it. */
  readonly title: string;
}

/** The permission to see a node, which the store enforces. Its id is `'view'`. */
export const view: Permission = /* @__PURE__ */ Object.freeze({
  kind: 'permission',
  id: 'view',
  title: 'View',
});

/** Stands for every permission, also for those that are defined later. */
export const allPermissions: AllPermissions = /* @__PURE__ */ Object.freeze({ kind: 'all' });

export const definedPermissions = new Map<string, Permission>([['view', view]]);

/**
 * Defines something that a caller may do, or may not.
 * @throws InvalidArgumentError if the id is taken.
 * @example
 * ```ts
 * import { definePermission } from 'adaptree/security';
 *
 * const edit = definePermission('docs.edit', { title: 'Edit' });
 * edit.title; // => 'Edit'
 * ```
 */
export function definePermission(id: string, options: DefinitionOptions = {}): Permission {
  const title = titleFrom(options, id, 'definePermission');
  checkFree(definedPermissions, id, 'definePermission', options.replace);
  const permission: Permission = Object.freeze({ kind: 'permission', id, title });
  definedPermissions.set(id, permission);
  return permission;
}

/** Gives the id of a single permission. */
export function checkPermission(value: unknown, argument: string): string {
  const { kind, id } = Object(value) as { kind?: unknown; id?: unknown };
  if (kind === 'permission' && isId(id)) return id;
  const hint = kind === 'role' || kind === 'all' ? ' It stands for several.' : notDefinedYet(value);
  throw badArgument(argument, 'one permission, as definePermission() gives it', value, hint);
}

export function permissionRef(id: string): PermissionRef {
  return Object.freeze({ kind: 'permission', id });
}

/** Gives it frozen, and without its title. */
export function checkGrantable(value: unknown, argument: string): Grantable {
  const { kind, id } = Object(value) as { kind?: unknown; id?: unknown };
  if (kind === 'all' && id === undefined) return allPermissions;
  if (kind === 'permission' && isId(id)) return permissionRef(id);
  if (kind === 'role' && isId(id)) return Object.freeze({ kind, id });
  const expected = 'a permission, a role or allPermissions';
  throw badArgument(argument, expected, value, notDefinedYet(value));
}

export function checkGrantables(values: unknown, argument: string): readonly Grantable[] {
  if (!Array.isArray(values)) throw badArgument(argument, 'an array', values);
  return Object.freeze(Array.from(values, (value, index) => checkGrantable(value, `${argument}[${index}]`)));
}

export function describeGrantable({ kind, id }: Grantable): string {
  if (kind === 'all') return 'allPermissions';
  return kind === 'role' ? `role ${describe(id)}` : describe(id);
}
