import { setImmediate as nextTurn } from 'node:timers/promises';
import { getGlobalSiteManager, notify } from 'adaptree/component';
import { ConflictError, transactionOf } from 'adaptree/store';
import { INodeAddedEvent } from 'adaptree/tree';
import { named, namesIn, page, sample } from './testing/content.js';
import { afterTest, onEachEngine, signal } from './testing/engines.js';

function handle(event, handler) {
  const registration = getGlobalSiteManager().registerHandler(handler, { required: [event] });
  afterTest(() => registration.dispose());
}

const onAdded = (handler) => handle(INodeAddedEvent, ({ object }) => handler(transactionOf(object), object));
const addNews = (store) => store.transaction((tx) => void tx.root.set('news', page()));

onEachEngine(({ open }) => {
  describe('an async handler that calls its transaction before its first await', () => {
    test.each([
      ['the function', (tx) => void tx.root.set('news', page())],
      ['a call that nobody awaits', async (tx) => void tx.copyTo(await tx.traverse('/acme/news'), tx.root)],
      ['a beforeCommit', (tx) => tx.beforeCommit(() => void tx.root.set('news', page()))],
    ])('fails the commit, if %s sets it off', async (_, work) => {
      const store = await open(sample);
      onAdded(async (tx) => {
        await tx.query('SELECT 1');
        await nextTurn();
        throw new Error('veto');
      });
      await expect(store.transaction(work)).rejects.toThrow('veto');
      expect(await namesIn(store, '/')).toEqual(['acme', 'beta']);
    });

    test('may go on using the transaction, set off further handlers, and add a beforeCommit', async () => {
      const store = await open(sample);
      const order = [];
      onAdded(async (tx, node) => {
        await tx.count(tx.root);
        await nextTurn();
        if (node.name === 'news') (await tx.traverse('/beta')).set('echo', page());
        tx.beforeCommit(() => order.push(`hook of ${node.name}`));
        order.push(node.name);
      });
      await addNews(store);
      expect(order).toEqual(['news', 'echo', 'hook of news', 'hook of echo']);
      expect(await namesIn(store, '/beta')).toEqual(['docs', 'echo']);
    });

    test('is waited for if it handles an event of the application', async () => {
      const store = await open(sample);
      class Published {
        constructor(tx) {
          this.tx = tx;
        }
      }
      handle(Published, ({ tx }) => tx.traverse('/nowhere'));
      const publishing = store.transaction((tx) => notify(new Published(tx)));
      await expect(publishing).rejects.toEqual(named('LocationError'));
    });

    test('does not let in what the function has left running, and cannot wait for another transaction', async () => {
      const store = await open(sample);
      const [isWaitedFor, wentOn] = [signal(), signal()];
      const outcomes = [];
      onAdded(async (tx) => {
        await tx.query('SELECT 1');
        await nextTurn();
        isWaitedFor.fire();
        outcomes.push(await wentOn.fired, await store.transaction(() => {}).catch((error) => error));
      });
      await store.transaction((tx) => {
        tx.root.set('news', page());
        void isWaitedFor.fired.then(() => wentOn.fire(tx.count(tx.root).catch((error) => error)));
      });
      expect(outcomes).toEqual([named('TransactionEndedError'), named('StoreError', /waits for this handler/)]);
    });

    test("is not run again for a ConflictError of its own, and ends at the transaction's timeout", async () => {
      const store = await open(sample);
      const failures = [new ConflictError("another store's")];
      onAdded(async (tx) => {
        await tx.query('SELECT 1');
        if (failures.length > 0) throw failures.pop();
        await new Promise(() => {});
      });
      await expect(addNews(store)).rejects.toThrow("another store's");
      const stuck = store.transaction((tx) => void tx.root.set('news', page()), { timeout: 200 });
      await expect(stuck).rejects.toEqual(named('ConflictError', /200 ms/));
    });

    test.each(['before', 'after'])('ends the wait by calling afterCommit %s its first await', async (when) => {
      const reported = signal();
      const store = await open(sample, { onError: reported.fire });
      onAdded(async (tx) => {
        const query = tx.query('SELECT 1');
        if (when === 'after') await query.then(() => nextTurn());
        await new Promise((resolve) => tx.afterCommit(resolve));
        throw new Error(`saw ${await namesIn(store, '/')}`);
      });
      await addNews(store);
      expect((await reported.fired).message).toBe('saw acme,beta,news');
    });

    test("is still waited for when another's code calls afterCommit", async () => {
      const store = await open(sample);
      onAdded(async (tx) => {
        await tx.query('SELECT 1');
        await nextTurn();
        throw new Error('veto');
      });
      onAdded((tx) => tx.afterCommit(() => {}));
      await expect(addNews(store)).rejects.toThrow('veto');
    });
  });

  test('any other async handler is not waited for', async () => {
    const store = await open(sample);
    const [mayGoOn, wentOn] = [signal(), signal()];
    onAdded(async (tx, node) => {
      tx.idOf(node);
      await mayGoOn.fired;
      wentOn.fire(await tx.count(tx.root).catch((error) => error));
    });
    await addNews(store);
    mayGoOn.fire();
    expect(await wentOn.fired).toEqual(named('TransactionEndedError'));
  });
});
