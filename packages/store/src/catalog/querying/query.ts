// From what a query was given to what a search needs.
import { InvalidArgumentError } from '@adaptree/interface';
import { badArgument, checkInterfaceOrClass, checkOptions, describe, type Spec } from '@adaptree/interface/internal';
import { checkPermission } from '@adaptree/security/internal';
import type { Query } from '../../types.js';
import { combine, type OpenTest } from '../model/conditions.js';
import { IndexOrdering, type SortKey } from '../model/orderings.js';
import { equalsAny, type Test } from '../model/tests.js';
import { entryOf } from '../values/entries.js';

const OPTIONS = ['within', 'parent', 'as', 'where', 'orderBy', 'limit', 'after', 'permission'];
const PAGE_SIZE = 100;

export interface CheckedQuery {
  /** A node or a path, as it was given. */
  readonly top: unknown;
  readonly isDeep: boolean;
  readonly as: Spec | undefined;
  readonly where: OpenTest;
  readonly keys: readonly SortKey[];
  readonly limit: number;
  readonly after: unknown;
  readonly permission: string | undefined;
}

function sortKeysOf(orderBy: unknown, isDeep: boolean, call: string): SortKey[] {
  const keys = [orderBy].flat().map((key): SortKey => {
    if (key instanceof IndexOrdering) return key;
    if (key !== 'name' && key !== 'position') {
      const orders = "index.ascending, index.descending, text.relevance, 'name' or 'position'";
      throw badArgument(`${call}: orderBy`, orders, key, ' An index of links, or one with `many`, has no order.');
    }
    if (!isDeep) return { by: key };
    throw new InvalidArgumentError(`${call}: only a query with \`parent\` can be ordered by ${describe(key)}.`);
  });
  // No two children have the same name or position, so further keys say nothing.
  const last = keys.findIndex(({ index }) => !index);
  return last < 0 ? keys : keys.slice(0, last + 1);
}

export function checkQuery(query: Query<unknown>, call: string): CheckedQuery {
  checkOptions(query, `${call}: the query`, OPTIONS);
  const { within, parent, where = [], orderBy = [], limit = PAGE_SIZE, after } = query;
  const isDeep = within !== undefined;
  if (isDeep === (parent !== undefined)) {
    const advice = "To search the whole store, pass { within: '/' }.";
    throw new InvalidArgumentError(`${call}: a query must have either \`within\` or \`parent\`. ${advice}`);
  }
  if (limit !== Infinity && !(Number.isInteger(limit) && limit >= 0)) {
    throw badArgument(`${call}: limit`, 'a whole number that is not negative, or Infinity', limit);
  }
  return {
    top: isDeep ? within : parent,
    isDeep,
    as: 'as' in query ? checkInterfaceOrClass(query.as, `${call}: as`) : undefined,
    where: combine('all', [where], `${call}: where`).test,
    keys: sortKeysOf(orderBy, isDeep, call),
    limit,
    after,
    // An `undefined` that was meant to be a permission must not widen the answer.
    permission: 'permission' in query ? checkPermission(query.permission, `${call}: permission`) : undefined,
  };
}

/** Gives the nodes of conditions on links their ids. A condition limits its own depth. */
export function bindTargets(test: OpenTest, idOf: (node: object) => string | undefined): Test {
  switch (test.kind) {
    case 'link': {
      const ids = test.targets.flatMap((node) => idOf(node) ?? []);
      return equalsAny(
        test.index,
        ids.map((id) => entryOf(test.index, id)),
      );
    }
    case 'not':
      return { kind: 'not', part: bindTargets(test.part, idOf) };
    case 'all':
    case 'any':
      return { kind: test.kind, parts: test.parts.map((part) => bindTargets(part, idOf)) };
    default:
      return test;
  }
}
