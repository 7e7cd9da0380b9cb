// Users' code runs on a snapshot, without the lock to write. A record is then replaced only if it is still the same.
import { isSameList } from '@adaptree/interface/internal';
import { RawRecord } from '@adaptree/serializer/contract';
import { StoreError } from '../errors.js';
import { inBatches, repeated } from '../tables/batches.js';
import { encodeUuid } from '../tables/keys.js';
import { deleteUuidsOf, insertUuids } from '../tables/writes.js';
import type { TransactionHost } from '../transaction/host.js';
import type { MigrateResult, ProgressOptions } from '../types.js';
import { Ancestry } from './ancestry.js';
import { indexRows } from './indexing.js';
import { messageOf, readInSites } from './reading.js';
import { countRecords, nodesAfter, revisionsAfter, type FormerRow } from './scanning.js';
import { Task, type Tables } from './task.js';

interface Rewrite extends FormerRow {
  readonly newRecord: string;
  /** Only if they are others than before, as when the class has gained a uuid. */
  readonly uuids: readonly string[] | undefined;
}

/** One of the tables that hold records. */
interface Part {
  readonly table: string;
  readonly idColumn: string;
  rowsAfter(tables: Tables, last: FormerRow | undefined): Promise<FormerRow[]>;
}

const NODES: Part = { table: 'adaptree_nodes', idColumn: 'id', rowsAfter: nodesAfter };
const HISTORY: Part = { table: 'adaptree_revisions', idColumn: 'node', rowsAfter: revisionsAfter };

/** A damaged record is for `check` to tell of. */
function ifOutdated(text: string): RawRecord | undefined {
  try {
    const record = new RawRecord(text);
    return record.isOutdated ? record : undefined;
  } catch {
    return undefined;
  }
}

/** Gives the ids of those that nobody had changed meanwhile, once for each record. */
async function replaceRecords(tables: Tables, { table, idColumn }: Part, rewrites: Rewrite[]): Promise<string[]> {
  const ids: string[] = [];
  for (const batch of inBatches(rewrites, ({ record, newRecord }) => record.length + newRecord.length)) {
    const rows = await tables.query<{ id: string }>(
      `WITH given (given_id, given_revision, old_record, new_record)
        AS (VALUES ${repeated('(?, CAST(? AS BIGINT), ?, ?)', batch.length)})
        UPDATE ${table} SET record = new_record FROM given
        WHERE ${idColumn} IN (${repeated('?', batch.length)})
          AND ${idColumn} = given_id AND revision = given_revision AND record = old_record
        RETURNING ${idColumn} AS id`,
      [...batch.flatMap((each) => [each.id, each.revision, each.record, each.newRecord]), ...batch.map(({ id }) => id)],
    );
    for (const { id } of rows) ids.push(id);
  }
  return ids;
}

async function refileUuids(tables: Tables, rewrites: readonly Rewrite[]): Promise<void> {
  for (const { id, uuids } of rewrites) {
    if (!uuids) continue;
    await deleteUuidsOf(tables, id);
    const rows = uuids.map((uuid) => ({ uuid: encodeUuid(uuid), node: id }));
    if (!(await insertUuids(tables, rows))) continue;
    throw new StoreError(`The node with the id ${id} would get a uuid that another has. Run store.check().`);
  }
}

class Migration {
  migrated = 0;
  failed = 0;
  private done = 0;

  constructor(
    private readonly task: Task,
    private readonly total: number,
  ) {}

  async run(part: Part): Promise<void> {
    const { task } = this;
    for (let last: FormerRow | undefined; ;) {
      const [rows, rewrites] = await task.inTransaction('read', async (tables) => {
        const found = await part.rowsAfter(tables, last);
        return [found, await this.rewrite(tables, found)] as const;
      });
      if (rows.length === 0) return;
      if (rewrites.length > 0) this.migrated += await task.write((tables) => this.save(tables, part, rewrites));
      last = rows.at(-1);
      this.done += rows.length;
      // Nodes come and go meanwhile.
      await task.report(Math.min(this.done, this.total), this.total);
    }
  }

  private async rewrite(tables: Tables, rows: readonly FormerRow[]): Promise<Rewrite[]> {
    const outdated = rows.flatMap((row) => {
      const before = ifOutdated(row.record);
      return before ? { ...row, before } : [];
    });
    const ancestry = new Ancestry(tables);
    await ancestry.fetch(outdated.map(({ id }) => id));
    const rewrites: Rewrite[] = [];
    await readInSites(this.task.host, tables, ancestry, outdated, {
      read({ before, ...row }, loaded) {
        const after = new RawRecord(loaded.inTodaysForm());
        if (after.isOutdated) {
          loaded.readAnnotations();
          throw new StoreError('It is in an annotation that this program does not define.');
        }
        after.keepAclsOf(before);
        const { uuids } = after;
        rewrites.push({ ...row, newRecord: after.text, uuids: isSameList(uuids, before.uuids) ? undefined : uuids });
      },
      fail: (row, cause) => this.fail(row, messageOf(cause), { cause }),
      skip: (row) => this.fail(row, 'Its site cannot be loaded. Run store.check().'),
    });
    return rewrites;
  }

  private async save(tables: Tables, part: Part, rewrites: Rewrite[]): Promise<number> {
    const ids = await replaceRecords(tables, part, rewrites);
    if (part === NODES) {
      const replaced = new Set(ids);
      const saved = rewrites.filter(({ id }) => replaced.has(id));
      await refileUuids(tables, saved);
      // A new field's default may be another each time, and has one value from here on.
      await indexRows(this.task.host, tables, ids);
    }
    return ids.length;
  }

  private fail({ id, revision }: FormerRow, reason: string, options?: { cause: unknown }): void {
    this.failed++;
    const problem = `The revision ${revision} of the node with the id ${id} is not migrated.`;
    this.task.host.report(new StoreError(`${problem} ${reason}`, options));
  }
}

export async function migrate(host: TransactionHost, options: ProgressOptions): Promise<MigrateResult> {
  const task = new Task(host, 'store.migrate', options);
  const migration = new Migration(task, task.isWatched ? await task.inTransaction('read', countRecords) : 0);
  // The history comes last, as a writer moves the record that it replaces there.
  for (const part of [NODES, HISTORY]) await migration.run(part);
  return { migrated: migration.migrated, failed: migration.failed };
}
