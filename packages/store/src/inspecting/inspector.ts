// `store.inspect`. It builds no node, so it needs no class and starts no plugin.
import { abridge, badArgument, describe } from '@adaptree/interface/internal';
import { LocationError } from '@adaptree/location';
import { escapeName, segmentsOf, unescapeName } from '@adaptree/location/internal';
import { listsOf } from '@adaptree/security/internal';
import { outlineOf } from '@adaptree/serializer/contract';
import { listsOfRow } from '../operating/lists.js';
import type { NodeRow } from '../tables/format.js';
import { decodeName, encodeName, isTooLong, ROOT_ID } from '../tables/keys.js';
import type { StoreSql } from '../tables/layout.js';
import { BEFORE_ALL, LAST_CHILD, type WithLastChild } from '../tables/reads.js';
import type { Inspector, StoredAcl, StoredNode } from '../types.js';

const PAGE_SIZE = 100;

type Row = WithLastChild<NodeRow>;

function isSite(record: string): boolean {
  try {
    return JSON.parse(record).nodes[0].site === true;
  } catch {
    return false;
  }
}

function pathBelow({ path }: StoredNode, name: string): string {
  return `${path === '/' ? '' : path}/${escapeName(name)}`;
}

export class RowInspector implements Inspector {
  readonly format: number;
  // Private to the language, so that printing an inspector shows no connection.
  readonly #sql: StoreSql;
  readonly #rows = new WeakMap<StoredNode, Row>();

  constructor(sql: StoreSql) {
    this.#sql = sql;
    this.format = sql.layout.format;
  }

  async along(path: string | readonly string[]): Promise<StoredNode[]> {
    const segments = segmentsOf(path);
    const [root] = await this.#select('id = ?', ROOT_ID);
    const way = [this.#nodeOf(root!)];
    for (const segment of segments) {
      if (segment === '..' && way.length > 1) way.pop();
      if (segment === '.' || segment === '..') continue;
      const [here, name] = [way.at(-1)!, unescapeName(segment)];
      const [row] = isTooLong(name) ? [] : await this.#select('parent = ? AND name = ?', here.id, encodeName(name));
      if (!row) {
        const problem = `${abridge(here.path)} has no ${describe(name)}`;
        const message = `Could not traverse ${describe(`/${segments.join('/')}`)}: ${problem}.`;
        throw new LocationError(message, here, here.path, name);
      }
      way.push(this.#nodeOf(row, here));
    }
    return way;
  }

  async *children(parent: StoredNode): AsyncIterable<StoredNode> {
    const { id } = this.#rowOf(parent, 'inspector.children: the parent');
    const page = `parent = ? AND position > ? ORDER BY position LIMIT ${PAGE_SIZE}`;
    for (let after = BEFORE_ALL, hasMore = parent.hasChildren; hasMore;) {
      const rows = await this.#select(page, id, after);
      for (const row of rows) yield this.#nodeOf(row, parent);
      hasMore = rows.length === PAGE_SIZE;
      after = rows.at(-1)?.position ?? after;
    }
  }

  async acls(node: StoredNode): Promise<StoredAcl[]> {
    const row = this.#rowOf(node, 'inspector.acls: the node');
    const acls = await listsOfRow(this.#sql, row);
    return listsOf(acls, node.path).map(({ id, entries }) => ({ id, copied: acls.get(id)!.copied, entries }));
  }

  #select(condition: string, ...params: (string | number)[]): Promise<Row[]> {
    const columns = `${this.#sql.layout.nodeColumns}, ${LAST_CHILD}`;
    return this.#sql.query(`SELECT ${columns} FROM adaptree_nodes own WHERE ${condition}`, params);
  }

  #nodeOf(row: Row, parent?: StoredNode): StoredNode {
    const { id, revision, record } = row;
    const name = parent ? decodeName(row.name) : '';
    const node = {
      id,
      name,
      path: parent ? pathBelow(parent, name) : '/',
      type: outlineOf(record).type,
      isSite: isSite(record),
      hasChildren: row.last_child !== null,
      revision,
      record,
    };
    this.#rows.set(node, row);
    return node;
  }

  #rowOf(node: StoredNode, argument: string): Row {
    const row = this.#rows.get(node);
    if (row) return row;
    throw badArgument(argument, 'one that this inspector has given', node);
  }
}
