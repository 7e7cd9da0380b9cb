import { InvalidArgumentError } from '@adaptree/interface';
import { badArgument, describe } from '@adaptree/interface/internal';
import { checkId, isId } from './ids.js';

const MOST_GROUPS = 1000;
const NO_GROUPS: readonly string[] = [];

/** Who asks. The application vouches for it. */
export interface Caller {
  /** Without one, the caller is anonymous. */
  readonly id?: string | undefined;
  /** The ids of its groups, 1,000 at most. */
  readonly groups?: readonly string[] | undefined;
}

/** The caller that may do everything. It is known by its identity, so a copy is anonymous. */
export const system: Caller = /* @__PURE__ */ Object.freeze({});

/** A caller that has been checked. */
export interface Identity {
  readonly isSystem: boolean;
  readonly id: string | undefined;
  readonly groups: readonly string[];
}

/** These have no `id` and no `groups`, or an id that is no user's, and would pass for a caller. */
function mistakeIn(caller: object): string | undefined {
  const { then, kind, id } = caller as { then?: unknown; kind?: unknown; id?: unknown };
  if (typeof then === 'function') return ' Await it first.';
  if (Symbol.iterator in caller) return ' Give the groups as { groups }.';
  if (kind === undefined || kind === 'user') return undefined;
  const isPrincipal = ['group', 'authenticated', 'everyone'].includes(kind as string);
  const hasNoMore = Object.keys(caller).length === (id === undefined ? 1 : 2);
  return isPrincipal && hasNoMore ? ' It is a principal, which belongs in an entry.' : undefined;
}

function checkGroups(groups: unknown, argument: string): readonly string[] {
  if (!Array.isArray(groups)) throw badArgument(`${argument}'s groups`, 'an array of ids', groups);
  if (groups.length > MOST_GROUPS) {
    throw new InvalidArgumentError(
      `${argument} has ${groups.length} groups, and may have ${MOST_GROUPS}. ` +
        'Pass only those that your lists can name.',
    );
  }
  for (let index = 0; index < groups.length; index++) {
    if (!isId(groups[index])) checkId(groups[index], `${argument}'s groups[${index}]`);
  }
  return groups;
}

/** It shares the array of groups, so whoever keeps the result copies that. */
export function identify(caller: unknown, argument: string): Identity {
  const expected = 'an object such as { id, groups }';
  if (typeof caller !== 'object' || caller === null) {
    throw badArgument(argument, expected, caller, ' For an anonymous caller, pass {}.');
  }
  const mistake = mistakeIn(caller);
  if (mistake) throw badArgument(argument, expected, caller, mistake);
  const { id, groups = NO_GROUPS } = caller as Caller;
  if (id !== undefined && !isId(id)) checkId(id, `${argument}'s id`);
  return { isSystem: caller === system, id, groups: checkGroups(groups, argument) };
}

export function describeCaller({ isSystem, id }: Identity): string {
  if (isSystem) return 'The system';
  return id === undefined ? 'An anonymous caller' : `The user ${describe(id)}`;
}
