// Follows a path through the rows alone, so that no class is needed.
import { describe } from '@adaptree/interface/internal';
import { LocationError } from '@adaptree/location';
import { segmentsOf, unescapeName } from '@adaptree/location/internal';
import { pathFor } from '../operating/ancestry.js';
import type { NodeRow } from '../tables/format.js';
import { ROOT_ID } from '../tables/keys.js';
import type { StoreSql } from '../tables/layout.js';
import { selectByIds, selectPath } from '../tables/reads.js';

export function namesIn(path: string | readonly string[]): string[] {
  const names: string[] = [];
  for (const segment of segmentsOf(path)) {
    if (segment === '..') names.pop();
    else if (segment !== '.') names.push(unescapeName(segment));
  }
  return names;
}

export async function rowAt(sql: StoreSql, names: readonly string[]): Promise<NodeRow> {
  const rows = names.length === 0 ? await selectByIds(sql, [ROOT_ID]) : await selectPath(sql, ROOT_ID, names);
  if (rows.length >= names.length) return rows.at(-1)!;
  const [resolved, missing] = [pathFor(names.slice(0, rows.length)), names[rows.length]!];
  const message = `Could not traverse ${describe(pathFor(names))}: ${resolved} has no ${describe(missing)}.`;
  throw new LocationError(message, undefined, resolved, missing);
}
