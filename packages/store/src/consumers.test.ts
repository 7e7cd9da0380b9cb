import { setImmediate as turn } from 'node:timers/promises';
import { Components, getSiteManager, withSite } from 'adaptree/component';
import { named, sample, titleAt } from './testing/content.js';
import { afterTest, onEachEngine, postgresDatabase, signal } from './testing/engines.js';
import { dataOf, emitEach, listener, retitle } from './testing/log.js';
import { ownPool, withServer } from './testing/servers.js';

/** From here on, no timer fires unless the test advances the clock. */
function stopTimers() {
  jest.useFakeTimers({ doNotFake: ['nextTick', 'setImmediate', 'clearImmediate', 'performance', 'hrtime', 'Date'] });
  afterTest(() => jest.useRealTimers());
}

/** Gives the milliseconds of each `setTimeout` since, but for the timeouts of transactions. */
function waitsFromNow() {
  const spy = jest.spyOn(globalThis, 'setTimeout');
  afterTest(() => spy.mockRestore());
  return () => spy.mock.calls.map(([, milliseconds]) => milliseconds).filter((each) => each < 5000);
}

onEachEngine(({ create }) => {
  async function setUp(options = {}) {
    const db = create();
    const errors = [];
    const open = () => db.open({ root: sample, log: true, onError: (error) => errors.push(error), ...options });
    const row = async () => (await db.sql('SELECT * FROM adaptree_consumers'))[0];
    return { db, open, errors, row, store: await open() };
  }

  test("a new name begins now, or with 'start' at the oldest commit that is kept", async () => {
    const { store } = await setUp();
    await emitEach(store, 'pruned');
    await store.prune({ log: 0 });
    await emitEach(store, 'a');
    const [now, start] = [listener(), listener()];
    store.consume('now', now.handler);
    store.consume('start', start.handler, { from: 'start' });
    await emitEach(store, 'b', 'c');
    expect([await now.until('c'), await start.until('c')]).toEqual([[...'bc'], [...'abc']]);
  });

  test('a name that is known goes on at its place, in any process, and over more than a page', async () => {
    const { store, open, errors } = await setUp();
    const [first, second] = [listener(), listener()];
    const consumer = store.consume('mail\0er', first.handler);
    await emitEach(store, 'a');
    await first.until('a');
    await consumer[Symbol.asyncDispose]();
    await emitEach(store, ...Array(105).keys());
    (await open()).consume('mail\0er', second.handler, { from: 'now' });
    expect([await second.until(104), first.heard, errors]).toEqual([[...Array(105).keys()], ['a'], []]);
  });

  test('a commit of the same process comes at once, with no timer', async () => {
    const { store } = await setUp();
    stopTimers();
    const { handler, until } = listener();
    store.consume('mailer', handler);
    for (const value of 'abc') await emitEach(store, value).then(() => until(value));
    expect(await until('c')).toEqual([...'abc']);
  });

  test("another's is found by a look that is repeated well within a second", async () => {
    const { store, open } = await setUp();
    const [other, { handler, until }, waits] = [await open(), listener(), waitsFromNow()];
    await store.consume('mailer', handler).ready;
    for (const value of 'ab') await emitEach(other, value).then(() => until(value));
    while (!waits().some((milliseconds) => milliseconds > 100)) await turn();
    expect(Math.max(...waits())).toBeLessThanOrEqual(500);
  });

  test("a handler runs in the store's registry and in no transaction, and may start one", async () => {
    const registry = new Components();
    const { store } = await setUp({ registry });
    const found = signal();
    const handler = async ({ messages }) => {
      if (messages.length === 0) return;
      await retitle(store, '/acme', 'Heard');
      found.fire([getSiteManager() === registry, await store.close().catch((error) => error)]);
    };
    withSite(new Components(), () => store.consume('mailer', handler));
    await emitEach(store, 'a');
    expect(await found.fired).toEqual([true, named('StoreError', /wait for itself/)]);
    expect(await titleAt(store, '/acme')).toBe('Heard');
  });

  test('a handler may await stop(), and its commit counts as done', async () => {
    const { store } = await setUp();
    await emitEach(store, 'a', 'b');
    const first = listener(({ number }) => number === 2 && consumer.stop());
    const consumer = store.consume('mailer', first.handler, { from: 'start' });
    await first.until('a');
    await consumer.stop();
    const second = listener();
    store.consume('mailer', second.handler);
    expect([await second.until('b'), first.heard]).toEqual([['b'], ['a']]);
  });

  test('close() stops it, and lets a running handler finish its transactions', async () => {
    const { store, open, errors, row } = await setUp();
    const closing = signal();
    const { handler, until, heard } = listener(() => closing.fired.then(() => retitle(store, '/acme', 'Done')));
    store.consume('mailer', handler);
    await emitEach(store, 'a', 'b');
    await until('a');
    await Promise.all([store.close(), closing.fire()]);
    expect([heard, errors, await titleAt(await open(), '/acme')]).toEqual([['a'], [], 'Done']);
    expect(await row()).toMatchObject({ place: 2, owner: null });
    expect(() => store.consume('mailer', handler)).toThrow(named('StoreError', /closed/));
  });

  test('after a failure onError hears of it, and the same commit comes again, after a pause that grows', async () => {
    const { store, errors } = await setUp();
    await emitEach(store, 'a', 'b');
    const [failure, waits] = [new Error('The server is down.'), waitsFromNow()];
    const { handler, until } = listener(({ number }) => number === 2 && errors.length < 3 && Promise.reject(failure));
    store.consume('mailer', handler, { from: 'start' });
    expect([await until('b'), errors]).toEqual([[...'aaaab'], [failure, failure, failure]]);
    expect(waits().filter((milliseconds) => milliseconds % 100 === 0 && milliseconds > 0)).toEqual([100, 200, 400]);
  });

  test('stop() does not wait for the end of a pause', async () => {
    const { store, errors, row } = await setUp();
    stopTimers();
    const consumer = store.consume('mailer', () => Promise.reject(new Error('down')), { from: 'start' });
    while (errors.length === 0) await turn();
    await consumer.stop();
    expect([errors.length, (await row()).place]).toEqual([1, 0]);
  });

  test('under one name one consumes at a time, and another goes on when that one stops', async () => {
    const { store, open } = await setUp();
    const [first, second] = [listener(), listener()];
    const consumer = store.consume('mailer', first.handler);
    await emitEach(store, 'a').then(() => first.until('a'));
    const other = await open();
    other.consume('mailer', second.handler);
    await emitEach(other, 'b', 'c');
    await first.until('c');
    await consumer.stop();
    await emitEach(other, 'd');
    expect([await second.until('d'), first.heard]).toEqual([['d'], [...'abc']]);
  });

  test('another goes on within 30 s for one that is silent, which finishes its call and cannot move the place', async () => {
    const { store, open, row, errors } = await setUp();
    await emitEach(store, 'a', 'b', 'c');
    const [woken, failing] = [signal(), signal()];
    const stalled = listener(({ number }) => number === 2 && woken.fired);
    const consumer = store.consume('mailer', stalled.handler, { from: 'start' });
    await stalled.until('a');

    const successor = listener(() => failing.fired);
    (await open()).consume('mailer', successor.handler);
    await store.transaction((tx) => tx.query('UPDATE adaptree_consumers SET expires = expires - 25000'));
    await successor.until('a');
    const taken = await row();
    woken.fire();
    await retitle(store, '/acme', 'Time for it to go on');
    await consumer.stop();
    expect([await row(), stalled.heard]).toEqual([{ ...taken, place: 1, expires: expect.any(Number) }, ['a']]);
    failing.fire();
    expect([await successor.until('c'), errors]).toEqual([[...'abc'], []]);
  });

  test('a handler that takes long keeps its turn', async () => {
    const { store, row } = await setUp();
    stopTimers();
    const done = signal();
    const { handler, until } = listener(() => done.fired);
    store.consume('mailer', handler);
    await emitEach(store, 'a').then(() => until('a'));
    await store.transaction((tx) => tx.query('UPDATE adaptree_consumers SET expires = 1'));
    jest.advanceTimersByTime(5000);
    while ((await row()).expires === 1) await turn();
    done.fire();
    expect((await row()).expires).toBeGreaterThan(Date.now());
  });

  test('dropConsumer forgets a name, and stops it in every process', async () => {
    const { store, open, errors } = await setUp();
    const [own, others, again] = [listener(), listener(), listener()];
    await (await open()).consume('mailer', others.handler).ready;
    store.consume('mailer', own.handler);
    expect([await store.dropConsumer('mailer'), await store.dropConsumer('mailer')]).toEqual([true, false]);
    await emitEach(store, 'a');
    while (errors.length === 0) await turn();
    store.consume('mailer', again.handler);
    await emitEach(store, 'b');
    expect([await again.until('b'), own.heard, others.heard]).toEqual([['b'], [], []]);
    expect(errors).toEqual([named('StoreError', /"mailer".*dropped/)]);
  });

  test('the log cannot be switched off while there are consumers', async () => {
    const { db, store } = await setUp();
    await store.consume('mailer', () => {}).stop();
    await expect(db.open({ log: false })).rejects.toEqual(named('StoreError', /"mailer".*dropConsumer/));
    await emitEach(store, 'a');
    expect(dataOf(await store.commits({ after: 0 }))).toEqual(['a']);
    await store.dropConsumer('mailer');
    await db.open({ log: false });
  });

  test('bad arguments are refused, and so is a call inside a transaction', async () => {
    const { store } = await setUp();
    const handler = () => {};
    for (const given of [['', handler], ['x'.repeat(501), handler], [7, handler], ['a'], ['a', handler, { from: 3 }]]) {
      expect(() => store.consume(...given)).toThrow(named('InvalidArgumentError'));
    }
    await expect(store.transaction(() => store.consume('a', handler))).rejects.toEqual(named('StoreError', /inside/));
  });
});

withServer('a consumer on postgres', () => {
  test('its handler holds no connection', async () => {
    const store = await postgresDatabase().open({ log: true, pool: ownPool({ max: 1 }) });
    const read = new Promise((resolve) => store.consume('mailer', () => store.commits().then(resolve)));
    await emitEach(store, 'a');
    expect(dataOf(await read)).toEqual(['a']);
  });
});
