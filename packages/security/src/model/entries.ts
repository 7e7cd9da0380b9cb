import { InvalidArgumentError } from '@adaptree/interface';
import { badArgument } from '@adaptree/interface/internal';
import {
  allPermissions,
  checkGrantable,
  checkGrantables,
  checkPermission,
  permissionRef,
  type Grantable,
  type PermissionRef,
} from './permissions.js';
import { checkPrincipal, type Principal } from './principals.js';

const MOST_ENTRIES = 10_000;

/** What `allow`, `deny` and `alwaysAllow` give. */
export interface PrincipalEntry {
  /** The function that made it. */
  readonly kind: 'allow' | 'deny' | 'alwaysAllow';
  /** Whom it is about. */
  readonly principal: Principal;
  /** What it allows or denies. */
  readonly permissions: readonly Grantable[];
}

/** What `stopInheriting` gives. */
export interface StopEntry {
  /** The function that made it. */
  readonly kind: 'stopInheriting';
  /** What is not inherited. */
  readonly permissions: readonly Grantable[];
}

/** What `requireAlso` and `requireHere` give. */
export interface RequirementEntry {
  /** The function that made it. */
  readonly kind: 'requireAlso' | 'requireHere';
  /** What needs the other. */
  readonly permission: Grantable;
  /** What is needed. */
  readonly other: PermissionRef;
}

/** One line of a list. It is plain data, which may pass through JSON. */
export type Entry = PrincipalEntry | StopEntry | RequirementEntry;

type Unchecked = Partial<Record<keyof PrincipalEntry | keyof RequirementEntry, unknown>>;

/** An entry that named nothing would look like a rule, and be none. */
function checkNamed(permissions: unknown, label: string): readonly Grantable[] {
  const named = checkGrantables(permissions, `${label}: permissions`);
  if (named.length > 0) return named;
  throw new InvalidArgumentError(`${label} names no permission. For all, name allPermissions.`);
}

/** Gives a frozen entry for one that may have come through JSON. */
function checkEntry(value: unknown, label: string): Entry {
  const { kind, principal, permissions, permission, other } = Object(value) as Unchecked;
  switch (kind) {
    case 'allow':
    case 'deny':
    case 'alwaysAllow':
      return Object.freeze({
        kind,
        principal: checkPrincipal(principal, `${label}: the principal`),
        permissions: checkNamed(permissions, label),
      });
    case 'stopInheriting':
      return Object.freeze({ kind, permissions: checkNamed(permissions, label) });
    case 'requireAlso':
    case 'requireHere':
      return Object.freeze({
        kind,
        permission: checkGrantable(permission, `${label}: the first permission`),
        other: permissionRef(checkPermission(other, `${label}: the other permission`)),
      });
    default:
      throw badArgument(label, 'an entry, as allow() and its kin give it', value);
  }
}

export function checkEntries(entries: unknown, label: string): readonly Entry[] {
  if (!Array.isArray(entries)) throw badArgument(label, 'an array of entries', entries);
  if (entries.length > MOST_ENTRIES) {
    throw new InvalidArgumentError(
      `${label} are ${entries.length}, and a list may have ${MOST_ENTRIES}. Name groups, not their users.`,
    );
  }
  return Object.freeze(Array.from(entries, (entry, index) => checkEntry(entry, `${label}[${index}]`)));
}

function make<Made extends Entry>(entry: Made): Made {
  return checkEntry(entry, entry.kind) as Made;
}

/** Grants permissions here and below, unless a list that is no further away says otherwise. */
export function allow(principal: Principal, ...permissions: Grantable[]): PrincipalEntry {
  return make<PrincipalEntry>({ kind: 'allow', principal, permissions });
}

/** Refuses permissions here and below, unless a list that is nearer grants them. */
export function deny(principal: Principal, ...permissions: Grantable[]): PrincipalEntry {
  return make<PrincipalEntry>({ kind: 'deny', principal, permissions });
}

/** Grants permissions here and below, whatever `deny` and `stopInheriting` say. */
export function alwaysAllow(principal: Principal, ...permissions: Grantable[]): PrincipalEntry {
  return make<PrincipalEntry>({ kind: 'alwaysAllow', principal, permissions });
}

/** Ends the list for these permissions, or for all, and keeps out what `allow` grants above. */
export function stopInheriting(...permissions: Grantable[]): StopEntry {
  const named = permissions.length > 0 ? permissions : [allPermissions];
  return make<StopEntry>({ kind: 'stopInheriting', permissions: named });
}

/** Here and below, `permission` also needs `other`, at the node that is asked about. */
export function requireAlso(permission: Grantable, other: PermissionRef): RequirementEntry {
  return make<RequirementEntry>({ kind: 'requireAlso', permission, other });
}

/** Here and below, `permission` also needs `other`, at the node that holds this entry. */
export function requireHere(permission: Grantable, other: PermissionRef): RequirementEntry {
  return make<RequirementEntry>({ kind: 'requireHere', permission, other });
}
