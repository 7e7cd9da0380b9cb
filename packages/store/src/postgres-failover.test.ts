// Servers that end a connection, or stop being the primary.
import { connect } from 'node:net';
import { openStore } from 'adaptree/store';
import { FAST, startPostgres } from '../../../scripts/postgres-server.cjs';
import { named, sample, titleAt } from './testing/content.js';
import { afterTest, postgresDatabase } from './testing/engines.js';
import { listenInPlaceOf, ownPool, withOwnServer } from './testing/servers.js';

/** A message of PostgreSQL's protocol. */
function message(type, body) {
  const length = Buffer.alloc(4);
  length.writeInt32BE(4 + body.length);
  return Buffer.concat([Buffer.from(type), length, Buffer.from(body)]);
}

test('a server that ends each connection in the packet that greets it gives an error, and ends no process', async () => {
  const [isAuthenticated, isReady] = [message('R', '\0\0\0\0'), message('Z', 'I')];
  const isEnded = message('E', 'SFATAL\0C57P01\0Mterminating connection due to administrator command\0\0');
  const url = await listenInPlaceOf('postgres://app@127.0.0.1/content', (socket) =>
    socket.once('data', () => socket.end(Buffer.concat([isAuthenticated, isReady, isEnded]))),
  );
  for (const pool of [undefined, ownPool({ connectionString: url })]) {
    await expect(openStore(url, { pool })).rejects.toEqual(named('ConnectionError', /administrator command/));
  }
});

withOwnServer('a standby', () => {
  let primary, standby;
  beforeAll(async () => {
    primary = await startPostgres(FAST);
    const store = await openStore(primary.url, { root: sample });
    await store.close();
    standby = await primary.startStandby({ max_standby_streaming_delay: 0 });
  });
  afterAll(() => [standby, primary].forEach((server) => server?.remove()));

  async function opened(url) {
    const store = await openStore(url);
    afterTest(() => store.close());
    return store;
  }

  test('serves reads and refuses writes, which work as soon as the name leads to the primary again', async () => {
    let current = standby;
    const url = await listenInPlaceOf(primary.url, (near) => {
      const far = connect(new URL(current.url).port, '127.0.0.1').on('error', () => {});
      near.pipe(far).pipe(near);
    });
    const store = await opened(url);
    const edit = () => store.transaction((tx) => (tx.root.title += 'x'));
    const fillPool = () => Promise.all([1, 2, 3].map(() => titleAt(store, '/acme/docs/a')));
    await expect(edit()).rejects.toEqual(named('ReadOnlyError', /standby/));
    expect(await fillPool()).toEqual(['A', 'A', 'A']);
    current = primary;
    expect([await edit(), await edit()]).toEqual(['x', 'xx']);
  });

  test('that cancels a read for its recovery does not have it run twice', async () => {
    const store = await opened(standby.url);
    const read = jest.fn(async (tx) => {
      const waiting = tx.query('SELECT pg_sleep(60)');
      await postgresDatabase(primary.url, 'public').script(
        'BEGIN; LOCK TABLE adaptree_nodes; UPDATE adaptree_store SET format = format; COMMIT',
      );
      await waiting;
    });
    await expect(store.read(read)).rejects.toEqual(named('ConflictError', /conflict with recovery/));
    expect([read.mock.calls.length, await titleAt(store, '/acme/docs/a')]).toEqual([1, 'A']);
  });
});
