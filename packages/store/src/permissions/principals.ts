// How `adaptree_principals` files the principals that a row's lists name.
import { authenticated, everyone, group, user, type Principal } from '@adaptree/security';
import { listsOf, type Identity } from '@adaptree/security/internal';
import type { NodeAcls } from '@adaptree/serializer/contract';
import { encodeUuid } from '../tables/keys.js';

export function principalKey({ kind, id }: Principal): string {
  return id === undefined ? kind : encodeUuid(`${kind}:${id}`);
}

/** Of the principals that match a caller. */
export function principalKeysOf({ id, groups }: Identity): string[] {
  const own = id === undefined ? [] : [authenticated, user(id)];
  return [everyone, ...own, ...groups.map(group)].map(principalKey);
}

/** Of the principals of all entries, whether they allow or deny. */
export function principalKeysIn(acls: NodeAcls, node: object): Set<string> {
  const keys = new Set<string>();
  for (const { entries } of listsOf(acls, node)) {
    for (const entry of entries) if ('principal' in entry) keys.add(principalKey(entry.principal));
  }
  return keys;
}
