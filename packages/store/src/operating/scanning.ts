// Reads all records of a store, in batches of a bounded size.
import type { Sql } from '../engines/dialect.js';
import type { NodeRow } from '../tables/format.js';
import type { StoreSql } from '../tables/layout.js';
import { selectFormerRecord } from '../tables/revisions.js';

export const PAGE = 256;
/** In bytes. A larger record is fetched by itself, so a page holds 4 MB at most. */
const LARGEST_IN_A_PAGE = 16_000;
const MOST_CHARACTERS = 4_000_000;

/** A row whose record may be too large to have come along. */
export type Paged<Row extends { record: string }> = Omit<Row, 'record'> & { readonly record: string | null };

/** A record of the history, under the id of its node. */
export interface FormerRow {
  readonly id: string;
  readonly revision: number;
  readonly record: string;
}

function smallRecord({ dialect }: Sql): string {
  return `CASE WHEN ${dialect.byteLengthOf('record')} <= ${LARGEST_IN_A_PAGE} THEN record END AS record`;
}

/** The columns of a `Paged<NodeRow>`. */
export function pagedColumns(sql: StoreSql): string {
  return sql.layout.nodeColumnNames.map((name) => (name === 'record' ? smallRecord(sql) : name)).join(', ');
}

export async function selectRecord(sql: Sql, id: string): Promise<string> {
  const [row] = await sql.query<{ record: string }>('SELECT record FROM adaptree_nodes WHERE id = ?', [id]);
  return row!.record;
}

/** Completes the first rows of a page, as far as they are of a size to hold. */
async function completed<Row extends { record: string }>(
  page: readonly Paged<Row>[],
  fetch: (row: Paged<Row>) => Promise<string>,
): Promise<Row[]> {
  const rows: Row[] = [];
  let size = 0;
  for (const row of page) {
    const whole = (row.record === null ? { ...row, record: await fetch(row) } : row) as Row;
    rows.push(whole);
    size += whole.record.length;
    if (size > MOST_CHARACTERS) break;
  }
  return rows;
}

/** The next rows in the order of ids, wherever they are. It gives none at the end. */
export async function nodesAfter(sql: StoreSql, last: { id: string } | undefined): Promise<NodeRow[]> {
  const text = `SELECT ${pagedColumns(sql)} FROM adaptree_nodes WHERE id > ? ORDER BY id LIMIT ${PAGE}`;
  const page = await sql.query<Paged<NodeRow>>(text, [last?.id ?? '']);
  return completed<NodeRow>(page, ({ id }) => selectRecord(sql, id));
}

/** The same for the history. */
export async function revisionsAfter(sql: StoreSql, last: FormerRow | undefined): Promise<FormerRow[]> {
  if (sql.layout.format < 2) return [];
  const text = `SELECT node AS id, revision, ${smallRecord(sql)} FROM adaptree_revisions
    WHERE (node, revision) > (?, ?) AND record IS NOT NULL ORDER BY node, revision LIMIT ${PAGE}`;
  const page = await sql.query<Paged<FormerRow>>(text, [last?.id ?? '', last?.revision ?? 0]);
  return completed<FormerRow>(page, async ({ id, revision }) => (await selectFormerRecord(sql, id, revision))!);
}

export async function* batchesOf<Row>(next: (last: Row | undefined) => Promise<Row[]>): AsyncGenerator<Row[]> {
  for (let rows = await next(undefined); rows.length > 0; rows = await next(rows.at(-1))) yield rows;
}

/** Those of nodes and of the history. */
export async function countRecords(sql: StoreSql): Promise<number> {
  const former = sql.layout.format < 2 ? '0' : '(SELECT count(*) FROM adaptree_revisions WHERE record IS NOT NULL)';
  const [row] = await sql.query<{ n: number }>(`SELECT (SELECT count(*) FROM adaptree_nodes) + ${former} AS n`);
  return row!.n;
}
