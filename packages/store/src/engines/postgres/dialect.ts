// In the recursive queries, each step is a subquery with a LIMIT or an OFFSET. That keeps the planner to an index,
// whatever it believes of the table: a scan would be slow, and would conflict with every writer.
import { StoreError } from '../../errors.js';
import { GAP, type Sql, type SqlDialect } from '../dialect.js';
import { log } from './log.js';
import { syntax } from './syntax.js';
import { tables } from './table-access.js';

/**
 * Where most folders have one child, the planner thinks the index by position as good for this, and then reads all
 * the children of a wide one. So it is told to expect many rows and to find the first fastest, in the order of names,
 * which only the index by name gives without reading on. An `=` would let it drop that order.
 */
function fromChild(parent: string, name: string): string {
  return `FROM (SELECT *, generate_series(1, 1000) FROM adaptree_nodes
    WHERE parent = ${parent} AND name BETWEEN ${name} AND ${name} ORDER BY name LIMIT 1) child`;
}

const downAPath = (
  columns: string,
): string => `WITH RECURSIVE given AS (SELECT ?::text AS start, ?::text[] AS names), way AS (
  SELECT step.*, 1 AS depth FROM given,
    LATERAL (SELECT ${columns} ${fromChild('start', 'names[1]')}) step
  UNION ALL
  SELECT step.*, depth + 1 FROM given, way,
    LATERAL (SELECT ${columns} ${fromChild('way.id', 'names[depth + 1]')}) step
) SELECT ${columns} FROM way ORDER BY depth`;

/** `UNION` ends the walk even if a damaged table has a cycle. */
const upToTheRoot = (columns: string): string => `WITH RECURSIVE way AS (
  SELECT id, parent FROM adaptree_nodes WHERE id = ?
  UNION
  SELECT step.* FROM way, LATERAL (SELECT id, parent FROM adaptree_nodes WHERE id = way.parent LIMIT 1) step
) SELECT step.* FROM way, LATERAL (SELECT ${columns} FROM adaptree_nodes WHERE id = way.id LIMIT 1) step`;

/** Where one parent has most rows, an `=` would have the planner scan the table for each node. */
const BELOW_DOOMED = 'parent BETWEEN doomed.id AND doomed.id ORDER BY parent LIMIT (SELECT NULL::bigint)';

async function checkEncoding(sql: Sql): Promise<void> {
  const [row] = await sql.query<{ encoding: string }>("SELECT current_setting('server_encoding') AS encoding");
  if (row!.encoding === 'UTF8' || row!.encoding === 'SQL_ASCII') return;
  throw new StoreError(`A database in ${row!.encoding} cannot hold every name. Create it with ENCODING 'UTF8'.`);
}

export const postgres: SqlDialect = {
  name: 'postgres',
  syntax,
  keyType: 'TEXT COLLATE "C"',
  byteLengthOf: (column) => `octet_length(${column})`,
  clustered: '',
  bulkInsert: 'INSERT',

  // The inner `SELECT` hides the list's length, for which the server would plan anew each time, or even compile.
  // Where one key has most rows, only an order and a limit keep it from scanning the table for every key.
  forEachGiven(columns, table, where, next) {
    const ending = next ? `ORDER BY ${next} LIMIT (SELECT NULL::bigint)` : 'OFFSET 0';
    return `SELECT found.* FROM unnest((SELECT ?::text[])) given,
      LATERAL (SELECT ${columns} FROM ${table} WHERE ${where} ${ending}) found`;
  },
  givenList: (keys) => keys,
  // With a limit that it cannot see, the planner wants the first rows soon, and so does not sort.
  limitOfScan: 'LIMIT (SELECT ?::bigint)',
  // Only the primary key can serve this. The planner takes an index that is newer than its statistics for empty.
  entriesOfGiven: 'node = given AND (node, idx, value) >= (given, ?, ?) AND (node, idx, value) < (given, ?, ?)',

  async prepareDatabase(sql) {
    await checkEncoding(sql);
    await sql.query(`CREATE SEQUENCE adaptree_positions START ${GAP} INCREMENT ${GAP}`);
  },

  // Writers take a lock that conflicts with this one before they take their snapshot.
  async holdOffWriters(sql) {
    await sql.query('LOCK TABLE adaptree_nodes IN SHARE MODE');
  },
  tables,
  log,

  fromChildByName: `FROM (SELECT ?::text AS start, ?::text AS key OFFSET 0) given,
    LATERAL (SELECT * ${fromChild('start', 'key')}) step`,
  selectPath: (sql, columns, start, names) => sql.query(downAPath(columns), [start, names]),
  selectAncestors: (sql, columns, id) => sql.query(upToTheRoot(columns), [id]),

  deletingSubtrees(tops, dependents, { hasTrash }) {
    const listed = `SELECT id FROM adaptree_nodes WHERE ${BELOW_DOOMED}`;
    const trashed = `SELECT node FROM adaptree_trash WHERE ${BELOW_DOOMED}`;
    const children = hasTrash ? `(${listed}) UNION ALL (${trashed})` : listed;
    // The arrays keep the planner to the indexes, though it cannot know how large a subtree is.
    // The default collation gives way to the column's, which is that of its index.
    const deleting = (table: string, column: string): string =>
      `DELETE FROM ${table} WHERE ${column} = ANY (ARRAY(SELECT id COLLATE "default" FROM doomed))`;
    const parts = [
      `doomed AS (${tops} UNION SELECT step.id FROM doomed, LATERAL (${children}) step)`,
      ...dependents.map(({ table, column }, index) => `dependent_${index} AS (${deleting(table, column)})`),
    ];
    return [`WITH RECURSIVE ${parts.join(', ')} ${deleting('adaptree_nodes', 'id')}`];
  },

  // From a sequence, as writers who all read the last position would all conflict.
  async positionsAtEnd(sql, count) {
    const text = "SELECT nextval('adaptree_positions') AS position FROM generate_series(1, ?::integer) ORDER BY 1";
    return (await sql.query<{ position: number }>(text, [count])).map(({ position }) => position);
  },

  async reservePositionsUpTo(sql, position) {
    const text = "SELECT setval('adaptree_positions', greatest(?::bigint, nextval('adaptree_positions')))";
    await sql.query(text, [Math.ceil(position / GAP) * GAP]);
  },
};
