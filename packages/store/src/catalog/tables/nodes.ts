// What the catalog reads of nodes. Most of it needs no record.
import { LIMIT_GIVEN, type Sql } from '../../engines/dialect.js';
import type { NodeRow } from '../../tables/format.js';
import type { StoreSql } from '../../tables/layout.js';
import { selectMany } from './selecting.js';

const PLACE = 'id, parent, acls';
const CHILD = `${PLACE}, name, position`;

export type PlaceRow = Pick<NodeRow, 'id' | 'parent' | 'acls'>;
export type ChildRow = PlaceRow & Pick<NodeRow, 'name' | 'position'>;

function placeOf([id, parent, acls]: [string, string | null, string | null]): PlaceRow {
  return { id, parent, acls };
}

function childOf([id, parent, acls, name, position]: [string, string, string | null, string, number]): ChildRow {
  return { id, parent, acls, name, position };
}

function selectById<Row>(sql: Sql, columns: string, ids: readonly string[]): Promise<Row[]> {
  const { dialect } = sql;
  return sql.query(dialect.forEachGiven(columns, 'adaptree_nodes', 'id = given'), [dialect.givenList(ids)]);
}

export function selectPlaces(sql: Sql, ids: readonly string[]): Promise<PlaceRow[]> {
  const { dialect } = sql;
  return selectMany(
    sql,
    dialect.forEachGiven(PLACE, 'adaptree_nodes', 'id = given'),
    [dialect.givenList(ids)],
    placeOf,
  );
}

export function selectAsChildren(sql: Sql, ids: readonly string[]): Promise<ChildRow[]> {
  return selectById(sql, CHILD, ids);
}

export function selectRecords(sql: Sql, ids: readonly string[]): Promise<Pick<NodeRow, 'id' | 'record'>[]> {
  return selectById(sql, 'id, record', ids);
}

export function selectRows(sql: StoreSql, ids: readonly string[]): Promise<NodeRow[]> {
  return selectById(sql, sql.layout.nodeColumns, ids);
}

export function selectSizes(sql: Sql, ids: readonly string[]): Promise<{ id: string; size: number }[]> {
  return selectById(sql, `id, ${sql.dialect.byteLengthOf('record')} AS size`, ids);
}

export function selectPlacesAfter(sql: Sql, id: string, limit: number): Promise<PlaceRow[]> {
  return selectMany(
    sql,
    `SELECT ${PLACE} FROM adaptree_nodes WHERE id > ? ORDER BY id ${sql.dialect.limitOfScan}`,
    [id, limit],
    placeOf,
  );
}

/** Those of one parent after the other, in the order of the parents. */
export function selectChildrenOfAll(sql: Sql, parents: readonly string[], limit: number): Promise<PlaceRow[]> {
  const { dialect } = sql;
  const text = `${dialect.forEachGiven(PLACE, 'adaptree_nodes', 'parent = given', 'position')} ${LIMIT_GIVEN}`;
  return selectMany(sql, text, [dialect.givenList(parents), limit], placeOf);
}

export function selectByPosition(sql: Sql, parent: string, after: number, limit: number): Promise<ChildRow[]> {
  const text = `SELECT ${CHILD} FROM adaptree_nodes WHERE parent = ? AND position > ? ORDER BY position ${sql.dialect.limitOfScan}`;
  return selectMany(sql, text, [parent, after, limit], childOf);
}

/** From a name on, as the table spells it. */
export function selectByName(sql: Sql, parent: string, from: string, limit: number): Promise<ChildRow[]> {
  const text = `SELECT ${CHILD} FROM adaptree_nodes WHERE parent = ? AND name >= ? ORDER BY name ${sql.dialect.limitOfScan}`;
  return sql.query(text, [parent, from, limit]);
}

/** The children whose names are written with an escape. */
export function selectWithEscapes(sql: Sql, parent: string): Promise<ChildRow[]> {
  const text = `SELECT ${CHILD} FROM adaptree_nodes WHERE parent = ? AND name LIKE ? ESCAPE '!'`;
  return sql.query(text, [parent, '%\\%']);
}

/** The ids of the nodes whose lists name one of some principals. One may come twice. */
export async function selectNaming(sql: Sql, principals: readonly string[], limit: number): Promise<string[]> {
  const { dialect } = sql;
  const text = `${dialect.forEachGiven('node', 'adaptree_principals', 'principal = given', 'node')} ${LIMIT_GIVEN}`;
  return (await sql.query<{ node: string }>(text, [dialect.givenList(principals), limit])).map(({ node }) => node);
}

/** The same for one principal, in order. */
export async function selectNamingAfter(sql: Sql, principal: string, id: string, limit: number): Promise<string[]> {
  const text = `SELECT node FROM adaptree_principals WHERE principal = ? AND node > ? ORDER BY node ${sql.dialect.limitOfScan}`;
  return (await sql.query<{ node: string }>(text, [principal, id, limit])).map(({ node }) => node);
}

export async function countNodesAfter(sql: Sql, id: string): Promise<number> {
  const [row] = await sql.query<{ n: number }>('SELECT count(*) AS n FROM adaptree_nodes WHERE id > ?', [id]);
  return row!.n;
}
