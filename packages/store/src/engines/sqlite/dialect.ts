import { GAP, LIMIT_GIVEN, type NodeColumn, type SqlDialect } from '../dialect.js';
import { after, type Syntax } from '../statements.js';
import { log } from './log.js';
import { selectAncestors, selectPath } from './paths.js';
import { tables } from './table-access.js';

const syntax: Syntax = {
  endOfBlockComment: (sql, start) => after('*/', sql, start + 2),
  endOfOwnQuote(sql, start) {
    if (sql[start] === '`') return after('`', sql, start + 1);
    return sql[start] === '[' ? after(']', sql, start + 1) : undefined;
  },
  placeholder: () => '?',
  doubledQuestionMark: '??',
};

/**
 * Puts the tops in the trash of doomed nodes below those again, under names that no node has. The statements after it
 * could not go by `adaptree_trash`, as one of them deletes its rows.
 */
function takingTrashAlong(tops: string, below: string): string {
  const start = `SELECT id FROM (${tops}) WHERE EXISTS (SELECT 1 FROM adaptree_trash)`;
  const trashed = 'SELECT top.node FROM doomed JOIN adaptree_trash top ON top.parent = doomed.id';
  return `WITH RECURSIVE doomed AS (${start} UNION ${below} UNION ${trashed})
    UPDATE adaptree_nodes SET parent = (SELECT parent FROM adaptree_trash WHERE node = id), name = '\\#' || id
    WHERE id IN (SELECT node FROM adaptree_trash WHERE parent IN doomed)`;
}

export const sqlite: SqlDialect = {
  name: 'sqlite',
  syntax,
  keyType: 'TEXT',
  byteLengthOf: (column) => `length(CAST(${column} AS BLOB))`,
  clustered: ' WITHOUT ROWID',
  // A plain one first copies each page that it changes, in order to undo itself alone.
  bulkInsert: 'INSERT OR FAIL',

  // `CROSS JOIN` keeps the list as the outer loop.
  forEachGiven: (columns, table, where) =>
    `SELECT ${columns} FROM (SELECT value AS given FROM json_each(?)) CROSS JOIN ${table} WHERE ${where}`,
  givenList: (keys) => JSON.stringify(keys),
  limitOfScan: LIMIT_GIVEN,
  entriesOfGiven: 'node = given AND idx = ? AND value >= ? AND idx = ? AND value < ?',

  async prepareDatabase() {},
  // A set-up is the one writer.
  async holdOffWriters() {},
  tables,
  log,

  fromChildByName: 'FROM adaptree_nodes INDEXED BY adaptree_nodes_by_name WHERE parent = ? AND name = ?',
  selectPath,
  selectAncestors,

  deletingSubtrees(tops, dependents, { hasTrash }) {
    const below = 'SELECT child.id FROM doomed JOIN adaptree_nodes child ON child.parent = doomed.id';
    const doomed = `WITH RECURSIVE doomed AS (${tops} UNION ${below})`;
    const deleting = ({ table, column }: NodeColumn): string => {
      // Each statement walks the subtree anew. The limit spares that for a table that is not in use.
      const limit = `CASE WHEN EXISTS (SELECT 1 FROM ${table}) THEN -1 ELSE 0 END`;
      return `${doomed} DELETE FROM ${table} WHERE ${column} IN (SELECT id FROM doomed LIMIT ${limit})`;
    };
    const statements = [...dependents, { table: 'adaptree_nodes', column: 'id' }].map(deleting);
    return hasTrash ? [takingTrashAlong(tops, below), ...statements] : statements;
  },

  async positionsAtEnd(_sql, count, findLast) {
    const taken = Math.floor((await findLast()) / GAP);
    return Array.from({ length: count }, (_, index) => (taken + index + 1) * GAP);
  },

  async reservePositionsUpTo() {},
};
