import { badArgument, describe } from '@adaptree/interface/internal';
import { checkId, isId } from './ids.js';

/** Whom an entry is about. It is plain data. */
export type Principal =
  | { readonly kind: 'user' | 'group'; readonly id: string }
  | { readonly kind: 'authenticated' | 'everyone'; readonly id?: undefined };

/** Every caller, also an anonymous one. */
export const everyone: Principal = /* @__PURE__ */ Object.freeze({ kind: 'everyone' });

/** Every caller that has an `id`. */
export const authenticated: Principal = /* @__PURE__ */ Object.freeze({ kind: 'authenticated' });

/** The caller that has this `id`. */
export function user(id: string): Principal {
  return Object.freeze({ kind: 'user', id: checkId(id, 'user: the id') });
}

/** The callers that have this id among their `groups`. */
export function group(id: string): Principal {
  return Object.freeze({ kind: 'group', id: checkId(id, 'group: the id') });
}

/** Gives a frozen principal for one that may have come through JSON. */
export function checkPrincipal(value: unknown, argument: string): Principal {
  const { kind, id } = Object(value) as { kind?: unknown; id?: unknown };
  if (kind === 'everyone' && id === undefined) return everyone;
  if (kind === 'authenticated' && id === undefined) return authenticated;
  if (kind === 'user' && isId(id)) return user(id);
  if (kind === 'group' && isId(id)) return group(id);
  throw badArgument(argument, 'user(id), group(id), authenticated or everyone', value);
}

export function describePrincipal({ kind, id }: Principal): string {
  return id === undefined ? kind : `${kind}(${describe(id)})`;
}
