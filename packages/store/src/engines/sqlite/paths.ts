// In SQLite, joins and single lookups are faster than recursion.
import { getOrCreate } from '@adaptree/interface/internal';
import type { Sql, TreeRow } from '../dialect.js';

const MOST_JOINED = 8;

/** The statements that give several steps of a path side by side. */
class Joins {
  /** The columns that a step does not know beforehand. The first is `id`. */
  readonly fetched: readonly string[];
  private readonly byLength: string[] = [];

  constructor(columns: string) {
    const others = columns.split(', ').filter((column) => !['id', 'parent', 'name'].includes(column));
    this.fetched = ['id', ...others];
  }

  of(length: number): string {
    return (this.byLength[length] ??= this.write(length));
  }

  private write(length: number): string {
    const steps = Array.from({ length }, (_, index) => index + 1);
    const columns = steps.flatMap((step) => this.fetched.map((column) => `n${step}.${column} AS ${column}${step}`));
    const joins = steps.map(
      (step) =>
        `LEFT JOIN adaptree_nodes n${step} INDEXED BY adaptree_nodes_by_name ` +
        `ON n${step}.parent = n${step - 1}.id AND n${step}.name = ?`,
    );
    return `SELECT ${columns.join(', ')} FROM (SELECT ? AS id) n0 ${joins.join(' ')}`;
  }
}

const joinsByColumns = new Map<string, Joins>();

export async function selectPath<Row extends TreeRow>(
  sql: Sql,
  columns: string,
  start: string,
  path: readonly string[],
): Promise<Row[]> {
  const joins = getOrCreate(joinsByColumns, columns, () => new Joins(columns));
  const rows: Row[] = [];
  let parent = start;
  while (rows.length < path.length) {
    const names = path.slice(rows.length, rows.length + MOST_JOINED);
    const [values] = await sql.query<unknown[]>(joins.of(names.length), [parent, ...names], true);
    let at = 0;
    for (const name of names) {
      if (values![at] === null) return rows;
      const row: Record<string, unknown> = { parent, name };
      for (const column of joins.fetched) row[column] = values![at++];
      rows.push(row as Row);
      parent = row.id as string;
    }
  }
  return rows;
}

export async function selectAncestors<Row extends TreeRow>(
  sql: Sql,
  columns: string,
  id: string,
  isKnown: (id: string) => boolean,
): Promise<Row[]> {
  const rows = new Map<string, Row>();
  let next: string | null = id;
  // A damaged table may have a cycle.
  while (next !== null && !isKnown(next) && !rows.has(next)) {
    const [row]: Row[] = await sql.query(`SELECT ${columns} FROM adaptree_nodes WHERE id = ?`, [next]);
    if (!row) break;
    rows.set(next, row);
    next = row.parent;
  }
  return [...rows.values()];
}
