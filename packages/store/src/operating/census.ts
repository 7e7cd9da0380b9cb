import { getOrCreate } from '@adaptree/interface/internal';
import { isAclDefined } from '@adaptree/security/internal';
import { RawRecord, standingOf, type Usage } from '@adaptree/serializer/contract';
import { StoreFormatError } from '../errors.js';
import type { RowWithAcls } from '../tables/acls.js';
import type { NodeRow } from '../tables/format.js';
import type { TransactionHost } from '../transaction/host.js';
import type { Census, CensusEntry, ProgressOptions, VersionedCensusEntry } from '../types.js';
import { listsOfRow } from './lists.js';
import { batchesOf, countRecords, nodesAfter, revisionsAfter, type FormerRow } from './scanning.js';
import { Task, type Tables } from './task.js';

interface Count extends Usage {
  count: number;
  /** The number of the record that was counted last, which may use it again. */
  lastRecord: number;
}

class Tally {
  records = 0;
  damaged = 0;
  private readonly counts = new Map<string, Count>();

  addRecord(text: string): void {
    this.records++;
    try {
      for (const usage of new RawRecord(text).usages) this.add(usage);
    } catch {
      this.damaged++;
    }
  }

  /** Those of the record that was added last. */
  async addLists(tables: Tables, row: RowWithAcls): Promise<void> {
    try {
      for (const id of (await listsOfRow(tables, row)).keys()) this.add({ kind: 'acl', id, version: 1 });
    } catch (error) {
      if (!(error instanceof StoreFormatError)) throw error;
      this.damaged++;
    }
  }

  versioned(kind: Usage['kind']): VersionedCensusEntry[] {
    const counts = [...this.counts.values()].filter((each) => each.kind === kind);
    counts.sort((a, b) => (a.id === b.id ? a.version - b.version : a.id < b.id ? -1 : 1));
    return counts.map((usage) => {
      const { id, version, count } = usage;
      const standing = standingOf(usage);
      const isKnown = kind === 'acl' ? isAclDefined(id) : standing !== 'unknown';
      return { id, version, count, isKnown, isOutdated: standing === 'outdated' };
    });
  }

  plain(kind: Usage['kind']): CensusEntry[] {
    return this.versioned(kind).map(({ id, count, isKnown }) => ({ id, count, isKnown }));
  }

  private add(usage: Usage): void {
    const key = `${usage.kind} ${usage.version} ${usage.id}`;
    const count = getOrCreate(this.counts, key, () => ({ ...usage, count: 0, lastRecord: 0 }));
    if (count.lastRecord !== this.records) count.count++;
    count.lastRecord = this.records;
  }
}

export async function takeCensus(host: TransactionHost, options: ProgressOptions): Promise<Census> {
  const task = new Task(host, 'store.census', options);
  return task.inTransaction('read', async (tables) => {
    const total = task.isWatched ? await countRecords(tables) : 0;
    const tally = new Tally();
    for await (const rows of batchesOf<NodeRow>((last) => nodesAfter(tables, last))) {
      for (const row of rows) {
        tally.addRecord(row.record);
        if (row.acls) await tally.addLists(tables, row);
      }
      await task.report(tally.records, total);
    }
    const nodes = tally.records;
    for await (const rows of batchesOf<FormerRow>((last) => revisionsAfter(tables, last))) {
      for (const { record } of rows) tally.addRecord(record);
      await task.report(tally.records, total);
    }
    return {
      nodes,
      revisions: tally.records - nodes,
      damaged: tally.damaged,
      types: tally.versioned('type'),
      annotations: tally.versioned('annotation'),
      markers: tally.plain('marker'),
      valueTypes: tally.plain('valueType'),
      acls: tally.plain('acl'),
    };
  });
}
