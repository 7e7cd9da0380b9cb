// It walks the whole table by its key, as an index by age would cost every edit a write.
import type { TransactionHost } from '../transaction/host.js';
import { readTables, upkeep } from '../transaction/upkeep.js';

const BATCH = 1000;
const AFTER = '(node, revision) > (?, ?)';
const NEXT = `SELECT node, revision, replaced FROM adaptree_revisions WHERE ${AFTER} ORDER BY node, revision LIMIT ${BATCH}`;
const DELETE = `DELETE FROM adaptree_revisions
  WHERE ${AFTER} AND (node, revision) <= (?, ?) AND replaced <= ? RETURNING revision`;

interface Age {
  readonly node: string;
  readonly revision: number;
  readonly replaced: number | null;
}

/** Removes the revisions that were replaced at `cutOff` or before, and gives their number. */
export async function pruneHistory(host: TransactionHost, cutOff: number): Promise<number> {
  let removed = 0;
  for (let start: [string, number] = ['', 0]; ;) {
    const rows = await readTables(host, (sql) => sql.query<Age>(NEXT, start));
    const last = rows.at(-1);
    if (!last) return removed;
    const end: [string, number] = [last.node, last.revision];
    if (rows.some(({ replaced }) => replaced !== null && replaced <= cutOff)) {
      removed += (await upkeep(host, (sql) => sql.query(DELETE, [...start, ...end, cutOff]))).length;
    }
    start = end;
  }
}
