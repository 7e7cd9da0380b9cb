// The tables of the log and of the history.
import type { OwnColumn, OwnTable } from './own-table.js';

const AUTHORSHIP: readonly OwnColumn[] = [
  { name: 'caller', type: 'text', isNullable: true },
  { name: 'note', type: 'text', isNullable: true },
];

export const LOG_TABLES: readonly OwnTable[] = [
  {
    name: 'adaptree_commits',
    since: 2,
    columns: [
      { name: 'ticket', type: 'bigint' },
      { name: 'number', type: 'bigint', isNullable: true },
      { name: 'time', type: 'bigint' },
      ...AUTHORSHIP,
      { name: 'changes', type: 'text' },
      { name: 'messages', type: 'text' },
    ],
    primaryKey: ['ticket'],
    indexes: [{ name: 'adaptree_commits_by_number', columns: ['number', 'ticket'] }],
  },
  { name: 'adaptree_log', since: 2, columns: [{ name: 'expired', type: 'bigint' }], primaryKey: ['expired'] },
  {
    name: 'adaptree_consumers',
    since: 2,
    columns: [
      { name: 'name', type: 'key' },
      { name: 'place', type: 'bigint' },
      { name: 'owner', type: 'text', isNullable: true },
      { name: 'expires', type: 'bigint' },
    ],
    primaryKey: ['name'],
  },
  {
    name: 'adaptree_revisions',
    since: 2,
    columns: [
      { name: 'node', type: 'key' },
      { name: 'revision', type: 'bigint' },
      { name: 'time', type: 'bigint', isNullable: true },
      ...AUTHORSHIP,
      { name: 'changed', type: 'text', isNullable: true },
      { name: 'replaced', type: 'bigint', isNullable: true },
      { name: 'record', type: 'text', isNullable: true },
    ],
    primaryKey: ['node', 'revision'],
    node: 'node',
  },
];
