import type { Sql } from '../../engines/dialect.js';

type Params = NonNullable<Parameters<Sql['query']>[1]>;

/** For statements that give many rows. SQLite's drivers make a list in far less time than an object. */
export async function selectMany<Row, List extends unknown[]>(
  sql: Sql,
  text: string,
  params: Params,
  fromList: (list: List) => Row,
): Promise<Row[]> {
  const rows = await sql.query<Row | List>(text, params, true);
  return Array.isArray(rows[0]) ? (rows as List[]).map(fromList) : (rows as Row[]);
}
