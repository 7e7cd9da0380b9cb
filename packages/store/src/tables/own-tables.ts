// The store's own tables. Creating, upgrading, copying and the removal of a subtree all go by this list.
import { INDEX_TABLES } from './index-tables.js';
import { LOG_TABLES } from './log-tables.js';
import type { OwnTable } from './own-table.js';
import { TRASH } from './trash.js';

export type * from './own-table.js';

/** The format of a new database. */
export const LATEST_FORMAT = 2;

/** It has one row. */
export const STORE: OwnTable = {
  name: 'adaptree_store',
  since: 1,
  columns: [
    { name: 'format', type: 'integer' },
    { name: 'settings', type: 'text', isNullable: true, since: 2 },
  ],
};

export const NODES: OwnTable = {
  name: 'adaptree_nodes',
  since: 1,
  columns: [
    { name: 'id', type: 'key' },
    { name: 'parent', type: 'key', isNullable: true },
    { name: 'name', type: 'key' },
    { name: 'position', type: 'bigint' },
    { name: 'revision', type: 'bigint' },
    { name: 'value_positions', type: 'text', isNullable: true },
    { name: 'record', type: 'text' },
    { name: 'acls', type: 'text', isNullable: true, since: 2 },
  ],
  primaryKey: ['id'],
  indexes: [
    { name: 'adaptree_nodes_by_name', columns: ['parent', 'name'], isUnique: true },
    { name: 'adaptree_nodes_by_position', columns: ['parent', 'position'] },
  ],
};

const OWN_TABLES: readonly OwnTable[] = [
  STORE,
  NODES,
  {
    name: 'adaptree_uuids',
    since: 1,
    columns: [
      { name: 'uuid', type: 'key' },
      { name: 'node', type: 'key' },
    ],
    primaryKey: ['uuid'],
    indexes: [{ name: 'adaptree_uuids_by_node', columns: ['node'] }],
    node: 'node',
  },
  {
    name: 'adaptree_long_acls',
    since: 2,
    columns: [
      { name: 'node', type: 'key' },
      { name: 'acls', type: 'text' },
    ],
    primaryKey: ['node'],
    node: 'node',
  },
  {
    name: 'adaptree_principals',
    since: 2,
    columns: [
      { name: 'node', type: 'key' },
      { name: 'principal', type: 'key' },
    ],
    primaryKey: ['node', 'principal'],
    indexes: [{ name: 'adaptree_principals_by_principal', columns: ['principal', 'node'] }],
    node: 'node',
  },
  ...LOG_TABLES,
  ...INDEX_TABLES,
  TRASH,
];

/** A table as a format has it. */
export function inFormat(table: OwnTable, format: number): OwnTable {
  const isThere = ({ since = table.since }: { since?: number }): boolean => since <= format;
  return {
    ...table,
    columns: table.columns.filter(isThere),
    indexes: (table.indexes ?? []).filter(isThere),
  };
}

export function ownTablesOf(format: number): OwnTable[] {
  return OWN_TABLES.filter(({ since }) => since <= format).map((table) => inFormat(table, format));
}
