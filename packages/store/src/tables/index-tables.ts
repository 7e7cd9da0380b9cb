// The tables of the catalog. `idx` is the number that the settings give a definition of an index.
import type { OwnTable } from './own-table.js';

export const INDEX_TABLES: readonly OwnTable[] = [
  {
    name: 'adaptree_index_entries',
    since: 2,
    columns: [
      { name: 'node', type: 'key' },
      { name: 'idx', type: 'integer' },
      { name: 'value', type: 'key' },
      { name: 'digest', type: 'key' },
      { name: 'weight', type: 'integer' },
      { name: 'rest', type: 'text' },
    ],
    primaryKey: ['node', 'idx', 'value', 'digest'],
    isClustered: true,
    indexes: [{ name: 'adaptree_index_entries_by_value', columns: ['idx', 'value', 'node'] }],
    node: 'node',
  },
  {
    name: 'adaptree_index_notes',
    since: 2,
    columns: [
      { name: 'idx', type: 'integer' },
      { name: 'node', type: 'key' },
    ],
    primaryKey: ['idx', 'node'],
    isClustered: true,
    indexes: [{ name: 'adaptree_index_notes_by_node', columns: ['node'] }],
    node: 'node',
  },
  {
    name: 'adaptree_index_builds',
    since: 2,
    columns: [
      { name: 'idx', type: 'integer' },
      { name: 'reached', type: 'key' },
    ],
    primaryKey: ['idx'],
  },
];
