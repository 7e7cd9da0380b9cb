import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineAnnotation } from 'adaptree/tree';

/** The kept database has it. */
export const likes = defineAnnotation('test.likes', () => ({ count: 0 }));

/** Loads the kept database of store format 1 into an empty one. */
export async function inFormat1(db, dialect) {
  if (dialect === 'postgres') await db.script(`CREATE SCHEMA ${db.options.schema}`);
  await db.script(readFileSync(join(__dirname, `../fixtures/format-1.${dialect}.sql`), 'utf8'));
  return db;
}

const STRUCTURE = {
  sqlite: `SELECT m.name || ' ' || c.cid || ' ' || c.name || ' ' || c.type || ' ' || c."notnull" || ' ' || c.pk AS line
      FROM sqlite_master m, pragma_table_info(m.name) c WHERE m.type = 'table'
    UNION SELECT coalesce(sql, name) FROM sqlite_master WHERE type <> 'table'`,
  postgres: `SELECT concat_ws(' ', table_name, ordinal_position, column_name, data_type, is_nullable, collation_name) AS line
      FROM information_schema.columns WHERE table_schema = current_schema()
    UNION SELECT replace(indexdef, current_schema(), '') FROM pg_indexes WHERE schemaname = current_schema()
    UNION SELECT sequencename || ' ' || increment_by FROM pg_sequences WHERE schemaname = current_schema()`,
};

/** A line for each column, index and sequence. */
export async function structureOf(db, dialect) {
  return (await db.sql(STRUCTURE[dialect])).map(({ line }) => line).sort();
}

export async function formatOf(db) {
  return (await db.sql('SELECT format FROM adaptree_store'))[0].format;
}
