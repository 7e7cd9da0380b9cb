// Builds a store's indexes and has them catch up, in transactions that are short enough to let writers through.
import { badArgument, checkFunction, checkOptions } from '@adaptree/interface/internal';
import { ReadOnlyError, StoreError } from '../errors.js';
import type { SettingsChange } from '../set-up/set-up.js';
import type { Layout } from '../tables/layout.js';
import type { ReindexOptions } from '../types.js';
import { build, buildsOf, catchUp, findNoted } from './keeping/catching-up.js';
import { findDuplicates } from './keeping/checking.js';
import { droppingOtherIndexes, storingIndexes } from './keeping/settings.js';
import type { FiledIndex, IndexSet } from './model/index-set.js';
import type { CatalogSession, IndexSql } from './model/session.js';
import type { IndexProblem, OnProblem } from './records/stored.js';
import { deleteNotes, selectBacklogs } from './tables/backlog.js';
import { deleteSomeEntries, siteMarksOf, type Mark } from './tables/entries.js';
import { countNodesAfter } from './tables/nodes.js';

const LARGEST_BATCH = 1024;
const DELETED_AT_ONCE = 8192;
/** In milliseconds. A query does not wait for it: it reads the noted rows itself. */
const LOOK_FOR_NOTES_EVERY = 1000;

/** What the indexer needs of its store. */
export interface IndexerHost {
  readonly indexes: IndexSet;
  /** Runs a transaction that hides nothing and has no time limit. */
  run<T>(mode: 'read' | 'write', work: (session: CatalogSession) => Promise<T>): Promise<T>;
  /** It loads no node, not even the root, and so starts no plugin. */
  readTables<T>(work: (sql: IndexSql) => Promise<T>): Promise<T>;
  changeSettings(change: SettingsChange): Promise<Layout>;
  /** Runs work of the store's own, which belongs to no request, and which `close()` waits for. */
  inBackground(work: () => Promise<void>): Promise<void>;
  report(error: unknown): void;
}

type Batch<T> = (session: CatalogSession, size: number, tell: OnProblem) => Promise<T>;

export class Indexer {
  private timer: NodeJS.Timeout | undefined = undefined;
  private isCatchingUp = false;
  private hasFailed = false;
  private isStopped = false;
  private size = LARGEST_BATCH;

  constructor(private readonly host: IndexerHost) {}

  /** From now on, the indexes catch up by themselves. */
  watch(): void {
    const { indexes } = this.host;
    if (indexes.fingerprints.size === 0) return;
    indexes.onBehind = this.wake.bind(this);
    this.timer = setInterval(indexes.onBehind, LOOK_FOR_NOTES_EVERY).unref();
  }

  /** What is running ends after its present batch. */
  stop(): void {
    this.isStopped = true;
    clearInterval(this.timer);
  }

  async reindex(options: ReindexOptions = {}): Promise<void> {
    checkOptions(options, 'store.reindex: the options', ['onProgress', 'signal']);
    const { onProgress, signal } = options;
    if (onProgress !== undefined) checkFunction(onProgress, 'store.reindex: onProgress');
    if (signal !== undefined && typeof signal?.throwIfAborted !== 'function') {
      throw badArgument('store.reindex: signal', 'an AbortSignal', signal);
    }
    if (this.host.indexes.fingerprints.size === 0) return;
    await this.host.changeSettings(storingIndexes(this.host.indexes));
    const builds = await this.host.readTables(buildsOf);
    if (builds.length > 0) await this.build(builds[0]!.reached, options);
    await this.catchUp(() => this.checkGoesOn(signal));
    for (const index of builds) if (index.definition.unique) await this.tellOfDuplicates(index, signal);
  }

  async dropOthers(): Promise<void> {
    const { settings } = await this.host.changeSettings(droppingOtherIndexes(this.host.indexes));
    // Also those that an earlier call did not get to the end of.
    for (let number = 1; number <= (settings.lastIndexNumber ?? 0); number++) {
      if (settings.indexes!.some((stored) => stored.number === number)) continue;
      while (await this.host.run('write', (session) => deleteSomeRows(session, number))) this.checkGoesOn();
    }
  }

  private async build(reached: string, { onProgress, signal }: ReindexOptions): Promise<void> {
    const count = (after: string): Promise<number> => this.host.readTables((sql) => countNodesAfter(sql, after));
    const total = onProgress ? await count('') : 0;
    let indexed = onProgress && reached !== '' ? Math.max(0, total - (await count(reached))) : 0;
    for (;;) {
      this.checkGoesOn(signal);
      const rows = await this.inBatch('write', build);
      if (rows === 0) break;
      indexed += rows;
      // Nodes come and go meanwhile.
      if (indexed < total) await onProgress?.({ indexed, total });
    }
    await onProgress?.({ indexed: total, total });
  }

  /** It only reads where there is nothing to do, so it takes no lock then. */
  private async catchUp(beforeBatch: () => void): Promise<void> {
    const [, ids] = await this.host.readTables((sql) => findNoted(sql, 1));
    for (let hasMore = ids.length > 0; hasMore; hasMore = await this.inBatch('write', catchUp)) beforeBatch();
  }

  private async tellOfDuplicates(index: FiledIndex, signal: AbortSignal | undefined): Promise<void> {
    for (let mark: Mark | undefined = { value: '', node: '' }; mark;) {
      this.checkGoesOn(signal);
      const after: Mark = mark;
      mark = await this.inBatch('read', (session, limit, tell) =>
        findDuplicates(session, index, { after, limit }, tell),
      );
    }
  }

  /** A batch that conflicts with writers runs again at half the size. Its problems are told once, when it is done. */
  private async inBatch<T>(mode: 'read' | 'write', batch: Batch<T>): Promise<T> {
    let problems: IndexProblem[] | undefined;
    const result = await this.host.run(mode, (session) => {
      if (problems) this.size = Math.ceil(this.size / 2);
      const found: IndexProblem[] = (problems = []);
      return batch(session, this.size, (problem) => found.push(problem));
    });
    this.size = Math.min(LARGEST_BATCH, Math.ceil(this.size * 1.5));
    for (const { error } of problems!) this.host.report(error);
    return result;
  }

  private checkGoesOn(signal?: AbortSignal): void {
    signal?.throwIfAborted();
    if (this.isStopped) throw new StoreError('The store was closed before its indexes were done. Open it again.');
  }

  private wake(): void {
    if (this.isCatchingUp || this.isStopped) return;
    this.isCatchingUp = true;
    const work = async (): Promise<void> => {
      try {
        await this.catchUp(() => this.checkGoesOn());
        this.hasFailed = false;
      } catch (error) {
        // A database that is out of reach is told of once, and one that we may only read is for others to keep.
        if (!this.hasFailed && !this.isStopped && !(error instanceof ReadOnlyError)) this.host.report(error);
        this.hasFailed = true;
      } finally {
        this.isCatchingUp = false;
      }
    };
    this.host.inBackground(work).catch(this.host.report);
  }
}

/** Of an index that has been dropped. Tells whether there were any. */
async function deleteSomeRows(session: CatalogSession, number: number): Promise<boolean> {
  const [backlog] = await selectBacklogs(session, [number], LARGEST_BATCH);
  await deleteNotes(session, number, backlog!.noted);
  const hadEntries = await deleteSomeEntries(session, number, DELETED_AT_ONCE);
  const hadMarks = await deleteSomeEntries(session, siteMarksOf(number), DELETED_AT_ONCE);
  return hadEntries || hadMarks || backlog!.noted.length > 0;
}
