import { RawRecord } from '@adaptree/serializer/contract';
import { StoreFormatError } from '../errors.js';
import type { Ancestry } from '../operating/ancestry.js';
import { listsOfRow } from '../operating/lists.js';
import { PAGE, pagedColumns, selectRecord, type Paged } from '../operating/scanning.js';
import { isDigest } from '../permissions/acl-text.js';
import { valuePositionsOf, type NodeRow } from '../tables/format.js';
import { decodeName } from '../tables/keys.js';
import type { StoreSql } from '../tables/layout.js';
import { BEFORE_ALL, selectPositions } from '../tables/reads.js';
import type { NodeLine } from './format.js';
import { walkSubtree } from './subtree.js';

/** Where the children that are in a record stand among all children. */
async function valueIndexesOf(sql: StoreSql, row: NodeRow): Promise<number[]> {
  const positions = valuePositionsOf(row);
  const indexes: number[] = [];
  let rowsBefore = 0;
  const passUpTo = (bound: number): void => {
    while (positions[indexes.length]! < bound) indexes.push(rowsBefore + indexes.length);
  };
  for (let after = BEFORE_ALL; indexes.length < positions.length;) {
    const page = await selectPositions(sql, row.id, after, PAGE);
    for (const { position } of page) {
      passUpTo(position);
      rowsBefore++;
      after = position;
    }
    if (page.length < PAGE) break;
  }
  passUpTo(Infinity);
  return indexes;
}

/** What an import would refuse is not exported. */
function linksOf({ id, record }: NodeRow): string[] {
  try {
    return new RawRecord(record).links;
  } catch (cause) {
    const problem = `The record of the node with the id ${id} is damaged, so nothing is exported.`;
    throw new StoreFormatError(`${problem} Run store.check(), and mend or remove what it finds.`, { cause });
  }
}

/** The ids among these that are not in the subtree, or `undefined` for none. */
export function outsideOf(subtree: Ancestry, ids: readonly string[]): string[] | undefined {
  const outside = ids.filter((id) => !subtree.isBelowTop(id));
  return outside.length > 0 ? [...new Set(outside)] : undefined;
}

/** The lines of a subtree's nodes, in batches. A node with a large record or long lists ends its batch. */
export async function* nodeLines(sql: StoreSql, top: string, subtree: Ancestry): AsyncGenerator<NodeLine[]> {
  let pending: { line: NodeLine; links: string[] }[] = [];

  async function takePending(): Promise<NodeLine[]> {
    const taken = pending;
    pending = [];
    await subtree.fetch(taken.flatMap(({ links }) => links));
    return taken.map(({ line, links }) => (links.length > 0 ? { ...line, outside: outsideOf(subtree, links) } : line));
  }

  for await (const visits of walkSubtree<Paged<NodeRow>>(sql, top, pagedColumns(sql))) {
    for (const { row: paged, index } of visits) {
      const row = (paged.record === null ? { ...paged, record: await selectRecord(sql, paged.id) } : paged) as NodeRow;
      const line: NodeLine = {
        kind: 'node',
        id: row.id,
        parent: row.id === top ? null : row.parent,
        name: decodeName(row.name),
        index,
        valueIndexes: row.value_positions === null ? undefined : await valueIndexesOf(sql, row),
        acls: row.acls ? Array.from(await listsOfRow(sql, row), ([id, acl]) => ({ id, ...acl })) : undefined,
        outside: undefined,
        record: row.record,
      };
      pending.push({ line, links: linksOf(row) });
      if (paged.record === null || isDigest(row.acls)) yield await takePending();
    }
    if (pending.length > 0) yield await takePending();
  }
}
