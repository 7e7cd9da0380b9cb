import { RawRecord } from '@adaptree/serializer/contract';
import { checkIndexes } from '../catalog/keeping/checking.js';
import { indexesOf } from '../catalog/model/session.js';
import { Ancestry } from '../operating/ancestry.js';
import { messageOf, readInSites } from '../operating/reading.js';
import { batchesOf, countRecords, nodesAfter, revisionsAfter, type FormerRow } from '../operating/scanning.js';
import { inSession } from '../operating/sessions.js';
import { checkFlag, Task, type Tables } from '../operating/task.js';
import type { NodeRow } from '../tables/format.js';
import type { TransactionHost } from '../transaction/host.js';
import type { CheckOptions, Finding } from '../types.js';
import { tellingInto, type Tell } from './findings.js';
import { checkLinks, checkLists, checkUuids, parseRow } from './records.js';
import { checkOtherTables, checkPlace } from './structure.js';

class Check {
  readonly findings: Finding[] = [];
  private readonly ancestry: Ancestry;
  private readonly linkTargets: Ancestry;
  private readonly tell: Tell;

  constructor(
    private readonly host: TransactionHost,
    private readonly tables: Tables,
    private readonly options: { links: boolean; classes: boolean },
  ) {
    this.ancestry = new Ancestry(tables);
    this.linkTargets = new Ancestry(tables);
    this.tell = tellingInto(this.findings, this.ancestry);
  }

  async nodes(rows: readonly NodeRow[]): Promise<void> {
    const { ancestry, tables, tell } = this;
    const isInTree = ({ id }: NodeRow): boolean => ancestry.isBelowTop(id);
    await ancestry.fetch([], rows);
    for (const row of rows) checkPlace(ancestry, row, tell);
    const parsed = rows.flatMap((row) => parseRow(row, tell) ?? []);
    await checkUuids(tables, parsed, tell);
    await checkLists(tables, rows, tell);
    if (this.options.links) await checkLinks(this.linkTargets, parsed.filter(isInTree), tell);
    const readable = await this.read(parsed, () => 'cannot be loaded.');
    await this.indexes(readable.filter(isInTree));
  }

  async revisions(rows: readonly FormerRow[]): Promise<void> {
    await this.ancestry.fetch(rows.map(({ id }) => id));
    const problemOf = ({ revision }: FormerRow): string => `has a revision ${revision} that cannot be read.`;
    const parsed = rows.filter((row) => {
      try {
        return Boolean(new RawRecord(row.record));
      } catch (error) {
        this.tell('unreadable', row.id, `${problemOf(row)} ${messageOf(error)}`);
        return false;
      }
    });
    await this.read(parsed, problemOf);
  }

  otherTables(): Promise<void> {
    return checkOtherTables(this.tables, this.ancestry, this.tell);
  }

  /** Gives those that could be read. */
  private async read<Row extends FormerRow>(rows: readonly Row[], problemOf: (row: Row) => string): Promise<Row[]> {
    const readable: Row[] = [];
    if (!this.options.classes) return readable;
    await readInSites(this.host, this.tables, this.ancestry, rows, {
      read(row, record) {
        record.readAnnotations();
        readable.push(row);
      },
      fail: (row, error) => this.tell('unreadable', row.id, `${problemOf(row)} ${messageOf(error)}`),
      // What is wrong above it has a finding of its own.
      skip() {},
    });
    return readable;
  }

  private async indexes(rows: readonly NodeRow[]): Promise<void> {
    const { host, tables } = this;
    if (rows.length === 0 || indexesOf({ indexes: host.indexes, layout: tables.layout }).own.length === 0) return;
    for (const { kind, id, error } of await inSession(host, tables, (session) => checkIndexes(session, rows))) {
      const path = this.ancestry.pathOf(id);
      this.findings.push({ kind: kind === 'stale' ? 'index' : kind, id, path, message: error.message });
    }
  }
}

export async function checkStore(host: TransactionHost, options: CheckOptions): Promise<Finding[]> {
  const task = new Task(host, 'store.check', options, ['links', 'classes']);
  const { links = false, classes = true } = options;
  checkFlag(links, 'store.check: links');
  checkFlag(classes, 'store.check: classes');
  return task.inTransaction('read', async (tables) => {
    const total = task.isWatched ? await countRecords(tables) : 0;
    const check = new Check(host, tables, { links, classes });
    let done = 0;
    for await (const rows of batchesOf<NodeRow>((last) => nodesAfter(tables, last))) {
      await check.nodes(rows);
      await task.report((done += rows.length), total);
    }
    for await (const rows of batchesOf<FormerRow>((last) => revisionsAfter(tables, last))) {
      await check.revisions(rows);
      await task.report((done += rows.length), total);
    }
    await check.otherTables();
    return check.findings;
  });
}
