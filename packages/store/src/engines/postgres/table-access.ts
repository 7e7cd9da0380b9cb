// Values are read as text, which neither the driver's parsers nor the application's change.
import type { SqlValue } from '../../types.js';
import { quoted, type TableAccess, type TableColumn } from '../table-access.js';

/** The types for which SQLite has something better than text. */
const PARSERS = new Map<string, (text: string) => SqlValue>([
  ['bool', (text) => (text === 'true' ? 1 : 0)],
  ['int2', Number],
  ['int4', Number],
  ['int8', BigInt],
  ['float4', floatOf],
  ['float8', floatOf],
  ['bytea', (text) => Buffer.from(text, 'hex')],
]);

/** SQLite would keep `NaN` as `NULL`. */
function floatOf(text: string): SqlValue {
  return text === 'NaN' ? text : Number(text);
}

function asText({ name, type }: TableColumn): string {
  if (type === 'bytea') return `encode(${quoted(name)}, 'hex')`;
  // JSON has them in ISO 8601, whatever the session's `DateStyle`.
  if (['date', 'timestamp', 'timestamptz'].includes(type)) return `to_json(${quoted(name)}) #>> '{}'`;
  return `${quoted(name)}::text`;
}

function valuesOf(row: object, columns: readonly TableColumn[]): SqlValue[] {
  return Object.values(row).map((text: string | null, index) => {
    const parse = PARSERS.get(columns[index]!.type);
    return parse && text !== null ? parse(text) : text;
  });
}

const FROM_COLUMNS = 'FROM pg_attribute WHERE attrelid = $1::text::regclass AND attnum > 0 AND NOT attisdropped';

export const tables: TableAccess = {
  async columnsOf(sql, table) {
    const type = '(SELECT typname::text FROM pg_type WHERE oid = atttypid)';
    const text = `SELECT attname::text AS name, ${type} AS type, attgenerated::text AS kind,
      attnotnull::text AS required ${FROM_COLUMNS} ORDER BY attnum`;
    const rows = (await sql.queryForPlugin(text, [quoted(table)])) as Record<
      'name' | 'type' | 'kind' | 'required',
      string
    >[];
    return rows.map(({ name, type, kind, required }) => ({
      name,
      type,
      isGenerated: kind !== '',
      isNullable: required === 'false',
    }));
  },

  async openReader(sql, table, columns, filter) {
    const select = `SELECT ${columns.map((column, index) => `${asText(column)} AS c${index}`).join(', ')}`;
    const among = filter ? `${quoted(filter.column)} IN (${filter.values.map((_, at) => `$${at + 1}`)})` : 'TRUE';
    const query = `${select} FROM ${quoted(table)} WHERE ${among}`;
    await sql.queryForPlugin(`DECLARE adaptree_rows NO SCROLL CURSOR FOR ${query}`, filter?.values ?? []);
    return async (count) => {
      const rows = await sql.queryForPlugin(`FETCH ${count} FROM adaptree_rows`, []);
      if (rows.length === 0) await sql.queryForPlugin('CLOSE adaptree_rows', []);
      return rows.map((row) => valuesOf(row, columns));
    };
  },

  async insert(sql, table, columns, rows) {
    const names = columns.map(({ name }) => quoted(name)).join(', ');
    let number = 0;
    const values = rows.map((row) => `(${row.map(() => `$${++number}`).join(', ')})`).join(', ');
    const text = `INSERT INTO ${quoted(table)} (${names}) OVERRIDING SYSTEM VALUE VALUES ${values}`;
    await sql.queryForPlugin(text, rows.flat());
  },

  async continueNumbering(sql, table) {
    const text = `SELECT attname::text AS name, pg_get_serial_sequence($1::text, attname) AS sequence ${FROM_COLUMNS}`;
    const columns = (await sql.queryForPlugin(text, [quoted(table)])) as { name: string; sequence: string | null }[];
    for (const { name, sequence } of columns) {
      if (sequence === null) continue;
      const greatest = `max(${quoted(name)})`;
      const setting = `SELECT setval($1::regclass, ${greatest}) FROM ${quoted(table)}`;
      await sql.queryForPlugin(`${setting} HAVING ${greatest} >= nextval($1::regclass)`, [sequence]);
    }
  },
};
