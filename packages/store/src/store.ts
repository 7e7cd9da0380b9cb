import { interceptors } from '@adaptree/component/internal';
import { checkFunction } from '@adaptree/interface/internal';
import type { Indexer } from './catalog/indexer.js';
import type { IndexSet } from './catalog/model/index-set.js';
import { checkStore } from './checking/check.js';
import { copyStore } from './copying/copy-store.js';
import type { Connection, Engine } from './engines/engine.js';
import { exportSubtree } from './exports/export.js';
import { importSubtree } from './importing/import.js';
import { inspectStore } from './inspecting/inspect-store.js';
import { Consumers } from './log/consumers.js';
import { readCommits } from './log/reading.js';
import { takeCensus } from './operating/census.js';
import { migrate } from './operating/migrate.js';
import { prune } from './pruning/prune.js';
import { SiteCache } from './sites/site-cache.js';
import type { StoreRegistry } from './store-registry.js';
import { LayoutWatch } from './tables/layout-watch.js';
import type { Layout } from './tables/layout.js';
import { Activity } from './transaction/activity.js';
import { Admission } from './transaction/admission.js';
import type { Work } from './transaction/attempt.js';
import { interceptHandler } from './transaction/handlers.js';
import type { TransactionHost } from './transaction/host.js';
import { createIndexer } from './transaction/indexing.js';
import { plant } from './transaction/planting.js';
import { runTransaction } from './transaction/retrying.js';
import { termsOf } from './transaction/terms.js';
import { Waiters } from './transaction/waiting.js';
import type { Store, StoreCopyOptions, StoreOptions, TableDefinition, TransactionOptions } from './types.js';
import type { Commit, CommitsOptions, ConsumeOptions, Consumer, Inspector } from './types.js';
import type { PruneOptions, PruneResult, ReindexOptions, WriteOptions } from './types.js';
import type { Census, CheckOptions, ExportOptions, ExportResult, ExportStream, Finding } from './types.js';
import type { ImportOptions, ImportResult, MigrateResult, ProgressOptions } from './types.js';

function reporterTo(onError: StoreOptions['onError']): (error: unknown) => void {
  return (error) => {
    try {
      // An async function fails by rejecting, which would end the process.
      if (onError) Promise.resolve(onError(error)).catch((another: unknown) => console.error(error, another));
      else console.error(error);
    } catch (another) {
      console.error(error, another);
    }
  };
}

export class OpenStore implements Store {
  // Private to the language, so that printing a store shows no connection, and with it no password.
  readonly #host: TransactionHost;
  readonly #admission: Admission;
  readonly #consumers: Consumers;
  readonly #tables: readonly TableDefinition[];
  readonly #requireCaller: boolean;
  readonly #indexer: Indexer;
  #closing: Promise<void> | undefined = undefined;

  constructor(
    engine: Engine,
    layout: Layout,
    { plugins, idleSites = Infinity, requireCaller = false, unreadable, onError }: StoreOptions,
    tables: readonly TableDefinition[],
    indexes: IndexSet,
    registry: StoreRegistry,
  ) {
    interceptors.handler = interceptHandler;
    interceptors.factory = Activity.buildUtility;
    const report = reporterTo(onError);
    const sites = new SiteCache({
      plugins,
      idleSites,
      report,
      trees: registry,
      outsideRequests: registry.runOutsideRequests,
      runPlugins: (work) => registry.runOutsideRequests(() => new Activity(this.#host, 'plugins').run(work)),
    });
    const [layouts, waiters] = [new LayoutWatch(layout), new Waiters(engine)];
    const hasPlaceholders = unreadable === 'placeholder';
    this.#host = {
      engine,
      indexes,
      hasPlaceholders,
      layouts,
      sites,
      waiters,
      registry,
      report,
      noteLogged: () => this.#consumers.noteCommit(),
    };
    this.#tables = tables;
    this.#requireCaller = requireCaller;
    this.#admission = new Admission(this.#host);
    this.#indexer = createIndexer(this.#host, this.#admission);
    this.#consumers = new Consumers(this.#host, this.#admission);
  }

  /** Commits the first content of a store that is being opened. The result runs what waits for that commit. */
  static plant(store: OpenStore, connection: Connection, layout: Layout, given: unknown): Promise<() => Promise<void>> {
    return plant(store.#host, connection, layout, given);
  }

  /** The last step of opening. */
  static async startIndexing(store: OpenStore, buildsNow: boolean): Promise<void> {
    if (buildsNow) await store.reindex();
    store.#indexer.watch();
  }

  transaction<T>(fn: Work<T>, options: WriteOptions = {}): Promise<T> {
    return this.#admission.run('store.transaction()', () => this.#run(fn, false, options));
  }

  read<T>(fn: Work<T>, options: TransactionOptions = {}): Promise<T> {
    return this.#admission.run('store.read()', () => this.#run(fn, true, options));
  }

  inspect<T>(fn: (inspector: Inspector) => T | PromiseLike<T>): Promise<T> {
    return this.#admission.run('store.inspect()', () => inspectStore(this.#host, fn));
  }

  commits(options: CommitsOptions = {}): Promise<Commit[]> {
    return this.#admission.run('store.commits()', () => readCommits(this.#host, options));
  }

  consume(name: string, handler: (commit: Commit) => unknown, options: ConsumeOptions = {}): Consumer {
    return this.#consumers.start(name, handler, options);
  }

  dropConsumer(name: string): Promise<boolean> {
    return this.#admission.run('store.dropConsumer()', () => this.#consumers.drop(name));
  }

  prune(options: PruneOptions): Promise<PruneResult> {
    return this.#admission.run('store.prune()', () => prune(this.#host, options));
  }

  copyTo(url: string, options: StoreCopyOptions = {}): Promise<void> {
    return this.#admission.run('store.copyTo()', () =>
      new Activity(this.#host, 'copy').run(() => copyStore(this.#host.engine, this.#tables, url, options)),
    );
  }

  reindex(options?: ReindexOptions): Promise<void> {
    return this.#admission.run('store.reindex()', () =>
      new Activity(this.#host, 'progress').run(() => this.#indexer.reindex(options)),
    );
  }

  dropOtherIndexes(): Promise<void> {
    return this.#admission.run('store.dropOtherIndexes()', () => this.#indexer.dropOthers());
  }

  export(target: string | ExportStream, options: ExportOptions = {}): Promise<ExportResult> {
    return this.#admission.run('store.export()', () => exportSubtree(this.#host, target, options));
  }

  import(source: string | AsyncIterable<Uint8Array | string>, options: ImportOptions): Promise<ImportResult> {
    return this.#admission.run('store.import()', () => importSubtree(this.#host, source, options));
  }

  census(options: ProgressOptions = {}): Promise<Census> {
    return this.#admission.run('store.census()', () => takeCensus(this.#host, options));
  }

  migrate(options: ProgressOptions = {}): Promise<MigrateResult> {
    return this.#admission.run('store.migrate()', () => migrate(this.#host, options));
  }

  check(options: CheckOptions = {}): Promise<Finding[]> {
    return this.#admission.run('store.check()', () => checkStore(this.#host, options));
  }

  async close(): Promise<void> {
    this.#admission.checkMayClose();
    this.#closing ??= this.#shutDown();
    await this.#closing;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #shutDown(): Promise<void> {
    this.#indexer.stop();
    this.#consumers.close();
    await this.#host.sites.closeAfter(this.#admission.close());
    await this.#host.engine.close();
  }

  #run<T>(fn: Work<T>, isRead: boolean, options: TransactionOptions): Promise<T> {
    const terms = termsOf(options, isRead, this.#requireCaller);
    checkFunction(fn, 'The function of a transaction');
    const run = (): Promise<T> => this.#host.registry.runRequest(() => runTransaction(this.#host, fn, terms));
    const registering = isRead ? undefined : this.#consumers.registering;
    return registering ? terms.deadline.waitFor(registering).then(run) : run();
  }
}
