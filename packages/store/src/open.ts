import { badArgument, checkFunction, checkOptions } from '@adaptree/interface/internal';
import type { LocationLike } from '@adaptree/location';
import { storingIndexes } from './catalog/keeping/settings.js';
import { IndexSet } from './catalog/model/index-set.js';
import type { Connection } from './engines/engine.js';
import { openEngine } from './engines/open-engine.js';
import { checkTables } from './plugin-tables/define.js';
import { pluginTables } from './plugin-tables/updating.js';
import { historySetting, logSetting } from './set-up/log-settings.js';
import { setUp } from './set-up/set-up.js';
import { StoreRegistry } from './store-registry.js';
import { OpenStore } from './store.js';
import type { Layout } from './tables/layout.js';
import type { Store, StoreOptions } from './types.js';

const OPTIONS = [
  'root',
  'plugins',
  'idleSites',
  'unreadable',
  'registry',
  'tables',
  'indexes',
  'reindex',
  'upgrade',
  'setUp',
  'requireCaller',
  'log',
  'history',
  'onError',
  'schema',
  'pool',
];

/**
 * Opens the tree in a database: a SQLite file by its path, `':memory:'`, or PostgreSQL by a `postgres://` URL.
 * @throws StoreFormatError if the database is newer than this version, is none, or needs `upgrade` for an option.
 *
 * @example
 * ```ts
 * import { openStore } from 'adaptree/store';
 * import { Node } from 'adaptree/tree';
 *
 * const store = await openStore(':memory:', { root: () => new Node() });
 * await store.transaction((tx) => tx.root.set('news', new Node()));
 * await store.read((tx) => tx.count(tx.root)); // => 1
 * await store.close();
 * ```
 */
export async function openStore<Root extends LocationLike = LocationLike>(
  url: string,
  options: StoreOptions<Root> = {},
): Promise<Store<Root>> {
  checkOptions(options, 'openStore: the options', OPTIONS);
  for (const name of ['root', 'plugins', 'onError'] as const) {
    if (options[name] !== undefined) checkFunction(options[name], `openStore: ${name}`);
  }
  const { upgrade = false, reindex = true, requireCaller = false, idleSites = Infinity } = options;
  const { setUp: setsUp = true } = options;
  for (const [name, value] of Object.entries({ upgrade, reindex, requireCaller, setUp: setsUp })) {
    if (typeof value !== 'boolean') throw badArgument(`openStore: ${name}`, 'true or false', value);
  }
  if (typeof idleSites !== 'number' || !(idleSites > 0)) {
    throw badArgument('openStore: idleSites', 'a positive number of milliseconds', idleSites);
  }
  if (options.unreadable !== undefined && options.unreadable !== 'error' && options.unreadable !== 'placeholder') {
    throw badArgument('openStore: unreadable', "'error' or 'placeholder'", options.unreadable);
  }
  const tables = checkTables(options.tables ?? []);
  const indexes = new IndexSet(options.indexes ?? []);
  const changes = [
    pluginTables(tables),
    storingIndexes(indexes),
    logSetting(options.log),
    historySetting(options.history),
  ];
  const registry = new StoreRegistry(options.registry);
  const root = setsUp ? options.root : undefined;
  const engine = await openEngine(url, options, root !== undefined);
  let store: OpenStore | undefined;
  let afterCommit: (() => Promise<void>) | undefined;
  const open = (layout: Layout): OpenStore =>
    (store ??= new OpenStore(engine, layout, options, tables, indexes, registry));
  const plant = async (connection: Connection, layout: Layout): Promise<void> => {
    afterCommit = await OpenStore.plant(open(layout), connection, layout, await root!());
  };
  try {
    const layout = await setUp(engine, {
      upgrade: setsUp && upgrade,
      changes: setsUp ? changes : [],
      plant: root && ((connection, layout) => registry.run(() => plant(connection, layout))),
    });
    if (requireCaller) layout.requireFormat(2, 'The option `requireCaller`');
    if (setsUp) {
      await engine.adopt();
      await afterCommit?.();
      await OpenStore.startIndexing(open(layout), reindex);
    }
    return open(layout) as Store as Store<Root>;
  } catch (error) {
    await (store ?? engine).close();
    throw error;
  }
}
