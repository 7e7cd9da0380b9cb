// Goes through a subtree depth first and in order, and holds a few pages of it at a time.
import { PAGE } from '../operating/scanning.js';
import type { Sql } from '../engines/dialect.js';
import { valuePositionsOf, type NodeRow } from '../tables/format.js';
import { BEFORE_ALL, LAST_CHILD, type WithLastChild } from '../tables/reads.js';

/** Levels further up forget the rest of their page, and fetch it again. */
const LEVELS_WITH_A_PAGE = 8;

type Walked = Pick<NodeRow, 'id' | 'position' | 'value_positions'>;

interface Level<Row> {
  readonly parent: string;
  readonly lastChild: number;
  /** The positions of the children in the parent's record that are still to be passed, the next one last. */
  readonly values: number[];
  /** The rest of the page, the next one last. */
  page: WithLastChild<Row>[];
  reached: number;
  index: number;
}

export interface Visit<Row> {
  readonly row: Row;
  /** Among all children of its parent. */
  readonly index: number;
}

/** `columns` are those of a `Row`. It gives the visits in batches. */
export async function* walkSubtree<Row extends Walked>(
  sql: Sql,
  top: string,
  columns = 'id, position, value_positions',
): AsyncGenerator<Visit<Row>[]> {
  const select = `SELECT ${columns}, ${LAST_CHILD} FROM adaptree_nodes own`;
  const nextPage = `${select} WHERE parent = ? AND position > ? ORDER BY position LIMIT ${PAGE}`;
  const levels: Level<Row>[] = [];
  let visits: Visit<Row>[] = [];

  function visit(row: WithLastChild<Row>, index: number): void {
    visits.push({ row, index });
    if (row.last_child === null) return;
    const values = valuePositionsOf(row as Walked as NodeRow).reverse();
    levels.at(-LEVELS_WITH_A_PAGE)?.page.splice(0);
    levels.push({ parent: row.id, lastChild: row.last_child, values, page: [], reached: BEFORE_ALL, index: 0 });
  }

  visit((await sql.query<WithLastChild<Row>>(`${select} WHERE id = ?`, [top]))[0]!, 0);
  for (let level = levels.at(-1); level; level = levels.at(-1)) {
    if (level.page.length === 0) {
      level.page = (await sql.query<WithLastChild<Row>>(nextPage, [level.parent, level.reached])).reverse();
    }
    const row = level.page.pop()!;
    for (; level.values.at(-1)! < row.position; level.index++) level.values.pop();
    level.reached = row.position;
    if (level.page.length === 0 && row.position === level.lastChild) levels.pop();
    visit(row, level.index++);
    if (visits.length < PAGE) continue;
    yield visits;
    visits = [];
  }
  if (visits.length > 0) yield visits;
}
