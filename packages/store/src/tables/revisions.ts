// The rows of the history. The commit that makes a revision writes who did so, and the one that replaces it adds its
// record. Either may have run while the history was off.
import { LIMIT_GIVEN, type Sql, type Statement } from '../engines/dialect.js';
import type { Revision } from '../types.js';
import { authorshipColumns, authorshipIn, type Authorship, type AuthorshipRow } from './authorship.js';
import { inBatches, repeated } from './batches.js';

/** A node that a commit gives a record. */
export interface NewRevision {
  readonly node: string;
  readonly revision: number;
  readonly fields: readonly string[];
  readonly annotations: readonly string[];
  /** The record of the revision before, unless the node is new. */
  readonly replaces: string | undefined;
}

interface RevisionRow extends AuthorshipRow {
  readonly revision: number;
  readonly time: number | null;
  /** A JSON array of the fields and the annotations. */
  readonly changed: string | null;
}

/** `ON CONFLICT` finds the row of the former revision without a read, which could conflict with other writers. */
export function insertingRevisions(
  revisions: readonly NewRevision[],
  commit: Authorship & { readonly time: number },
): Statement[] {
  const authorship = authorshipColumns(commit);
  const rows = revisions.flatMap(({ node, revision, fields, annotations, replaces }) => {
    const made = [node, revision, commit.time, ...authorship, JSON.stringify([fields, annotations]), null, null];
    return replaces === undefined
      ? [made]
      : [[node, revision - 1, null, null, null, null, commit.time, replaces], made];
  });
  const sizeOf = (row: readonly unknown[]): number =>
    row.reduce<number>((sum, value) => sum + (typeof value === 'string' ? value.length : 0), 0);
  return Array.from(inBatches(rows, sizeOf), (batch) => ({
    text: `INSERT INTO adaptree_revisions (node, revision, time, caller, note, changed, replaced, record)
      VALUES ${repeated('(?, ?, ?, ?, ?, ?, ?, ?)', batch.length)}
      ON CONFLICT (node, revision) DO UPDATE SET replaced = excluded.replaced, record = excluded.record`,
    params: batch.flat(),
  }));
}

export async function deleteRevisionsBelow(sql: Sql, node: string, revision: number): Promise<void> {
  await sql.query('DELETE FROM adaptree_revisions WHERE node = ? AND revision < ?', [node, revision]);
}

function revisionIn(row: RevisionRow): Revision {
  const [fields, annotations]: string[][] = JSON.parse(row.changed ?? '[[],[]]');
  const time = row.time === null ? undefined : new Date(row.time);
  return { revision: row.revision, time, ...authorshipIn(row), fields: fields!, annotations: annotations! };
}

/** Those below `before`, the newest first. `current` is among them, whether it has a row or not. */
export async function selectRevisions(
  sql: Sql,
  node: string,
  current: number,
  page: { readonly before: number; readonly limit: number },
): Promise<Revision[]> {
  const before = Math.min(page.before, current + 1);
  const rows = await sql.query<RevisionRow>(
    `SELECT revision, time, caller, note, changed FROM adaptree_revisions
      WHERE node = ? AND revision < ? AND (replaced IS NOT NULL OR revision = ?) ORDER BY revision DESC ${LIMIT_GIVEN}`,
    [node, before, current, Math.min(page.limit, Number.MAX_SAFE_INTEGER)],
  );
  if (before > current && rows[0]?.revision !== current) {
    rows.unshift({ revision: current, time: null, caller: null, note: null, changed: null });
  }
  return rows.slice(0, page.limit).map(revisionIn);
}

export async function selectFormerRecord(sql: Sql, node: string, revision: number): Promise<string | undefined> {
  const text = 'SELECT record FROM adaptree_revisions WHERE node = ? AND revision = ?';
  const [row] = await sql.query<{ record: string | null }>(text, [node, revision]);
  return row?.record ?? undefined;
}
