import { bindSite, getSiteManager } from '@adaptree/component';
import { parentOf } from '@adaptree/component/internal';
import { alsoProvides, InvalidArgumentError } from '@adaptree/interface';
import { badArgument, checkClass, checkOptions, realLocation } from '@adaptree/interface/internal';
import { ILocation, IRoot, type LocationLike } from '@adaptree/location';
import { checkNameLength, findChanges } from './commit/changes.js';
import { writeChanges } from './commit/write.js';
import { within, type Connection, type Engine } from './engines/engine.js';
import { openEngine } from './engines/open-engine.js';
import { LoadedTree } from './nodes/loaded-tree.js';
import type { AtHome } from './nodes/loader.js';
import { OpenStore } from './store.js';
import { createTables, inspect } from './tables/format.js';
import { ROOT_ID } from './tables/keys.js';
import type { Store, StoreOptions } from './types.js';

function atPresentSite(): AtHome {
  const home = getSiteManager();
  const runThere = bindSite((fn: () => unknown) => fn()) as AtHome;
  return (fn) => (getSiteManager() === home ? fn() : runThere(fn));
}

/** The given nodes stay ordinary ones: every transaction loads its own. */
async function plant(connection: Connection, given: LocationLike): Promise<void> {
  if (!ILocation.providedBy(given) || parentOf(given) !== null) {
    throw badArgument('What the option `root` gives', 'a node that has no parent', given);
  }
  const node = realLocation(given);
  checkNameLength(node.__name__ ?? '', node);
  const tree = new LoadedTree('open');
  try {
    tree.root = tree.claim(node, ROOT_ID);
    if (!IRoot.providedBy(node)) alsoProvides(node, IRoot);
    await writeChanges(connection, tree, findChanges(tree));
  } finally {
    tree.abandon();
  }
}

async function setUp(engine: Engine, root: StoreOptions['root']): Promise<void> {
  if ((await within(engine, 'read', (connection) => inspect(connection, engine.label))) === 'tree') return;
  if (!root) throw new InvalidArgumentError(`${engine.label} holds no tree. To make one, pass the option \`root\`.`);
  await within(engine, 'setUp', async (connection) => {
    // Another process may have got there first.
    const found = await inspect(connection, engine.label);
    if (found === 'tree') return;
    if (found === 'nothing') await createTables(connection);
    await plant(connection, await root());
    await connection.commit();
  });
}

/**
 * Opens the tree in a database: a SQLite file by its path, `':memory:'`, or PostgreSQL by a `postgres://` URL.
 * @throws StoreFormatError if the database is newer than this version, or is none.
 */
export async function openStore<Root extends LocationLike = LocationLike>(
  url: string,
  options: StoreOptions<Root> = {},
): Promise<Store<Root>> {
  checkOptions(options, 'openStore: the options', ['root', 'plugins', 'onError', 'schema', 'pool']);
  for (const name of ['root', 'plugins', 'onError'] as const) {
    if (options[name] !== undefined) checkClass(options[name], `openStore: ${name}`);
  }
  const atHome = atPresentSite();
  const engine = await openEngine(url, options, options.root !== undefined);
  try {
    await setUp(engine, options.root);
  } catch (error) {
    await engine.close();
    throw error;
  }
  return new OpenStore(engine, options, atHome) as Store as Store<Root>;
}
