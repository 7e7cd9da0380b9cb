// Makes the store's own tables, and takes them from one format to a later one.
import type { Sql } from '../engines/dialect.js';
import { Layout } from '../tables/layout.js';
import { ownTablesOf, type OwnColumn, type OwnIndex, type OwnTable } from '../tables/own-tables.js';
import type { Settings } from '../tables/settings.js';

function columnDefinition(sql: Sql, { name, type, isNullable }: OwnColumn): string {
  const sqlType = type === 'key' ? sql.dialect.keyType : type.toUpperCase();
  return `${name} ${sqlType}${isNullable ? '' : ' NOT NULL'}`;
}

function creatingTable(sql: Sql, { name, columns, primaryKey, isClustered }: OwnTable): string {
  const parts = columns.map((column) => columnDefinition(sql, column));
  if (primaryKey) parts.push(`PRIMARY KEY (${primaryKey.join(', ')})`);
  return `CREATE TABLE ${name} (${parts.join(', ')})${isClustered ? sql.dialect.clustered : ''}`;
}

function creatingIndex(table: OwnTable, { name, columns, isUnique }: OwnIndex): string {
  return `CREATE ${isUnique ? 'UNIQUE ' : ''}INDEX ${name} ON ${table.name} (${columns.join(', ')})`;
}

/** Adds the tables, columns and indexes that one format has over another. Format 0 has none. */
async function addNewer(sql: Sql, from: number, to: number): Promise<void> {
  for (const table of ownTablesOf(to)) {
    const isNewer = ({ since = table.since }: { since?: number }): boolean => since > from;
    const adding = (column: OwnColumn): string =>
      `ALTER TABLE ${table.name} ADD COLUMN ${columnDefinition(sql, column)}`;
    const statements = [
      ...(isNewer(table) ? [creatingTable(sql, table)] : table.columns.filter(isNewer).map(adding)),
      ...(table.indexes ?? []).filter(isNewer).map((index) => creatingIndex(table, index)),
    ];
    for (const statement of statements) await sql.query(statement);
  }
}

export async function createTables(sql: Sql, label: string, format: number): Promise<Layout> {
  await sql.dialect.prepareDatabase(sql);
  await addNewer(sql, 0, format);
  await sql.query('INSERT INTO adaptree_store (format) VALUES (?)', [format]);
  return Layout.read(sql, label, format);
}

export async function upgradeTables(sql: Sql, from: Layout, format: number): Promise<Layout> {
  await addNewer(sql, from.format, format);
  await sql.query('UPDATE adaptree_store SET format = ?', [format]);
  return Layout.read(sql, from.label, format);
}

export async function saveSettings(sql: Sql, { label, format }: Layout, settings: Settings): Promise<Layout> {
  const text = JSON.stringify(settings);
  await sql.query('UPDATE adaptree_store SET settings = ?', [text]);
  return new Layout(label, { format, settings: text });
}
