// Builds the nodes of records, each in the site where its row is, or was before it went into the trash.
import { getOrCreate } from '@adaptree/interface/internal';
import { outlineOf, readRecord, type LoadedRecord } from '@adaptree/serializer/contract';
import { ConflictError, ConnectionError, DatabaseError } from '../errors.js';
import { LoadedTree } from '../nodes/loaded-tree.js';
import { UnreadableNode } from '../nodes/unreadable.js';
import type { NodeRow } from '../tables/format.js';
import { ROOT_ID } from '../tables/keys.js';
import { selectByIds } from '../tables/reads.js';
import type { Attempt } from '../transaction/attempt.js';
import type { TransactionHost } from '../transaction/host.js';
import type { Ancestry } from './ancestry.js';
import { inSession } from './sessions.js';
import type { Tables } from './task.js';

type Stored = Pick<NodeRow, 'id' | 'record'>;

export interface RecordVisitor<Row> {
  /** It runs in the node's site. What it throws goes to `fail`. */
  read(row: Row, record: LoadedRecord): void;
  fail(row: Row, error: unknown): void;
  /** The row's site cannot be loaded, or nothing tells which that is. */
  skip(row: Row): void;
}

/** Loads rows with those above them. A top in the trash stands where it was. */
async function load(session: Attempt, ancestry: Ancestry, ids: readonly string[]): Promise<void> {
  const inOrder = new Set([ROOT_ID]);
  for (const start of ids) {
    const way = new Set<string>();
    let id: string | undefined = start;
    for (; id !== undefined && !inOrder.has(id) && !way.has(id); id = ancestry.parentOf(id)) way.add(id);
    if (inOrder.has(id!)) for (const each of [...way].reverse()) inOrder.add(each);
  }
  inOrder.delete(ROOT_ID);
  const rows = new Map((await selectByIds(session, [...inOrder])).map((row) => [row.id, row]));
  for (const id of inOrder) {
    const row = { ...rows.get(id)!, parent: ancestry.parentOf(id)! };
    // Each is told of when its own turn comes.
    await session.loader.rows([row]).catch(() => session.checkUsable());
  }
}

async function readAll<Row extends Stored>(
  session: Attempt,
  ancestry: Ancestry,
  rows: readonly Row[],
  visitor: RecordVisitor<Row>,
): Promise<void> {
  const { tree } = session;
  const sites = rows.filter(({ record }) => outlineOf(record).mayBeSite).map(({ id }) => id);
  await load(session, ancestry, [...rows.flatMap(({ id }) => ancestry.parentOf(id) ?? []), ...sites]);
  const copies = new LoadedTree('copy', tree.host);
  for (const row of rows) {
    const parent = tree.rows.get(ancestry.parentOf(row.id)!);
    if (row.id !== ROOT_ID && (!parent?.isStored || parent.record.hidesChildren)) {
      visitor.skip(row);
      continue;
    }
    try {
      const record = tree.scopes.run(tree.scopes.siteOf(parent?.node), () => readRecord(row.record, copies, row.id));
      const own = tree.rows.get(row.id)?.node;
      if (own instanceof UnreadableNode && record.sites.length > 0) throw own.error;
      tree.scopes.run(tree.scopes.siteOf(own ?? parent?.node), () => visitor.read(row, record));
    } catch (error) {
      visitor.fail(row, error);
    }
  }
}

/** `ancestry` has fetched the rows. */
export async function readInSites<Row extends Stored>(
  host: TransactionHost,
  tables: Tables,
  ancestry: Ancestry,
  rows: readonly Row[],
  visitor: RecordVisitor<Row>,
): Promise<void> {
  // A top in the trash may have the name of a node in the tree, so each has a session of its own.
  const byTop = new Map<string, Row[]>();
  for (const row of rows) {
    const end = ancestry.endOf(row.id);
    if (end.kind === 'cycle' || end.kind === 'nowhere') visitor.skip(row);
    else getOrCreate(byTop, end.kind === 'trash' ? end.id : ROOT_ID, () => []).push(row);
  }
  for (const [top, group] of byTop) {
    let hasRoot = false;
    try {
      await inSession(host, tables, (session) => {
        hasRoot = true;
        return readAll(session, ancestry, group, visitor);
      });
    } catch (error) {
      if (hasRoot || isOfTheDatabase(error)) throw error;
      for (const row of group) {
        if (row.id === ROOT_ID) visitor.fail(row, error);
        else visitor.skip(row);
      }
    } finally {
      for (const id of trashedFrom(ancestry, top)) host.sites.noteTrashed(id);
    }
  }
}

/** A top, and the tops in the trash that its former parent is below. Their sites' plugins must stop again. */
function trashedFrom(ancestry: Ancestry, top: string): Set<string> {
  const tops = new Set<string>();
  for (let end = ancestry.endOf(top); end.kind === 'trash' && !tops.has(end.id);) {
    tops.add(end.id);
    end = ancestry.endOf(end.formerParent);
  }
  return tops;
}

export function isOfTheDatabase(error: unknown): boolean {
  return error instanceof ConflictError || error instanceof ConnectionError || error instanceof DatabaseError;
}

export function messageOf(error: unknown): string {
  return String((error as Error | undefined)?.message ?? error);
}
