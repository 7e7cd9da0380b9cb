import type { LoadedRow } from '../nodes/row.js';
import type { NodeRow } from '../tables/format.js';

/** A row on the path to a site, without the transaction that loaded it. */
export interface Step {
  readonly row: NodeRow;
  readonly uuids: readonly string[];
}

/** The rows from below the site above, or from the root, down to a site. */
export type SitePath = readonly Step[];

export function pathTo(site: LoadedRow, idAbove: string | undefined): SitePath {
  const path: Step[] = [];
  for (let each: LoadedRow | undefined = site; each && each.id !== idAbove; each = each.storedParent) {
    path.push({ row: each.stored, uuids: each.uuids });
  }
  return path.reverse();
}

/** Whether two paths lead by the same rows and names to the same record. */
export function isSamePath(one: SitePath, other: SitePath): boolean {
  if (one.length !== other.length) return false;
  const site = one.at(-1)!.row;
  const otherSite = other.at(-1)!.row;
  if (site.revision !== otherSite.revision || site.record !== otherSite.record) return false;
  return one.every(({ row }, index) => {
    const otherRow = other[index]!.row;
    return row.id === otherRow.id && row.name === otherRow.name;
  });
}
