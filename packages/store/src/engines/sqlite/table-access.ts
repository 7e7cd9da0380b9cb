import type { SqlValue } from '../../types.js';
import { quoted, type Statements, type TableAccess } from '../table-access.js';

/** What `pragma_table_xinfo` says in `hidden`. */
const OF_A_VIRTUAL_TABLE = 1;

/** The columns that tell the rows apart, in the order in which they are kept. */
async function keyOf(sql: Statements, table: string): Promise<string[]> {
  const text = `SELECT info.name FROM pragma_table_list(?) list, pragma_table_info(list.name) info
    WHERE list.wr AND info.pk > 0 ORDER BY info.pk`;
  const ofTableWithoutRowid = (await sql.queryForPlugin(text, [table])) as { name: string }[];
  return ofTableWithoutRowid.length > 0 ? ofTableWithoutRowid.map(({ name }) => quoted(name)) : ['_rowid_'];
}

function placeholdersFor(items: readonly unknown[]): string {
  return `(${items.map(() => '?').join(', ')})`;
}

export const tables: TableAccess = {
  async columnsOf(sql, table) {
    const text = `SELECT name, type, hidden, "notnull" + pk AS required FROM pragma_table_xinfo(?) WHERE hidden <> ${OF_A_VIRTUAL_TABLE}`;
    const rows = (await sql.queryForPlugin(text, [table])) as {
      name: string;
      type: string;
      hidden: number;
      required: number;
    }[];
    return rows.map(({ name, type, hidden, required }) => ({
      name,
      type,
      isGenerated: hidden !== 0,
      isNullable: required === 0,
    }));
  },

  async openReader(sql, table, columns, filter) {
    const key = await keyOf(sql, table);
    const selected = [...key, ...columns.map(({ name }) => quoted(name))];
    const select = `SELECT ${selected.map((each, index) => `${each} AS c${index}`).join(', ')} FROM ${quoted(table)} t`;
    // With the table's name, so that a column called `c0` is not taken for the alias.
    const order = key.map((column) => `t.${column}`).join(', ');
    const among = filter ? `t.${quoted(filter.column)} IN ${placeholdersFor(filter.values)}` : 'TRUE';
    let last: SqlValue[] = [];
    return async (count) => {
      const further = last.length === 0 ? 'TRUE' : `(${order}) > ${placeholdersFor(key)}`;
      const text = `${select} WHERE ${among} AND ${further} ORDER BY ${order} LIMIT ${count}`;
      const found = await sql.queryForPlugin(text, [...(filter?.values ?? []), ...last]);
      const rows = found.map((row): SqlValue[] => Object.values(row));
      last = rows.at(-1)?.slice(0, key.length) ?? last;
      return rows.map((row) => row.slice(key.length));
    };
  },

  async insert(sql, table, columns, rows) {
    const names = columns.map(({ name }) => quoted(name)).join(', ');
    const values = rows.map(placeholdersFor).join(', ');
    await sql.queryForPlugin(`INSERT INTO ${quoted(table)} (${names}) VALUES ${values}`, rows.flat());
  },

  // SQLite goes on after the greatest by itself.
  async continueNumbering() {},
};
