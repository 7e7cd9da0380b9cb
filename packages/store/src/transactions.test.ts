import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { getGlobalSiteManager } from 'adaptree/component';
import { ConflictError, openStore, transactionOf } from 'adaptree/store';
import { INodeAddedEvent, INodeRemovedEvent, moveTo, rename } from 'adaptree/tree';
import { Element } from 'adaptree/tree/dom';
import { Folder, folder, named, namesIn, page, sample, titleAt } from './testing/content.js';
import { afterTest, onEachEngine, signal } from './testing/engines.js';

const ENDED = named('TransactionEndedError');

function handle(event, handler) {
  const registration = getGlobalSiteManager().registerHandler(handler, { required: [event] });
  afterTest(() => registration.dispose());
}

/** A transaction that has changed the root's title, and stays open until it is let go. */
async function holdWriter(store) {
  const [isIn, mayEnd] = [signal(), signal()];
  const done = store.transaction(async (tx) => {
    await tx.query("UPDATE adaptree_nodes SET revision = revision WHERE id = '0-root'");
    tx.root.title += 'held';
    isIn.fire();
    await mayEnd.fired;
  });
  await isIn.fired;
  return () => (mayEnd.fire(), done);
}

onEachEngine(({ open, create, dialect }) => {
  async function withLog(options) {
    const store = await open(sample, options);
    await store.transaction((tx) => tx.query('CREATE TABLE log (line TEXT PRIMARY KEY)'));
    const lines = () =>
      store.read(async (tx) => (await tx.query('SELECT line FROM log ORDER BY line')).map(({ line }) => line));
    return { store, lines };
  }

  describe('a transaction', () => {
    test('commits all and gives the result, or commits nothing', async () => {
      const { store, lines } = await withLog();
      const work = (failure) =>
        store.transaction(async (tx) => {
          (await tx.traverse('/acme/docs/a')).title += '!';
          await tx.remove(await tx.traverse('/beta'));
          await tx.query('INSERT INTO log VALUES (?)', ['done']);
          if (failure) throw failure;
          return tx.dialect;
        });
      await expect(work(new ConflictError("another store's"))).rejects.toThrow("another store's");
      expect([await namesIn(store, '/'), await lines()]).toEqual([['acme', 'beta'], []]);
      expect(await work()).toBe(dialect);
      expect([await titleAt(store, '/acme/docs/a'), await namesIn(store, '/'), await lines()]).toEqual([
        'A!',
        ['acme'],
        ['done'],
      ]);
    });

    test('loses no update among 16 writers on one node, each on fresh nodes', async () => {
      const db = create();
      const stores = [await db.open(), await db.open()];
      const roots = [];
      let afterCommits = 0;
      const add = (_, index) =>
        stores[index % 2].transaction(
          async (tx) => {
            roots.push(tx.root);
            tx.afterCommit(() => afterCommits++);
            await sleep(1);
            tx.root.title += 'x';
          },
          { timeout: 60_000 },
        );
      await Promise.all(Array.from({ length: 16 }, add));
      expect([await titleAt(stores[0], '/'), afterCommits, new Set(roots).size]).toEqual([
        'x'.repeat(16),
        16,
        roots.length,
      ]);
    });

    test('is serializable: of two that each keep a rule alone, one sees the other', async () => {
      const store = await open(() => folder({ a: page('on'), b: page('on') }));
      const leave = (name) =>
        store.transaction(async (tx) => {
          const all = [...(await tx.load(tx.root)).values()];
          await sleep(20);
          if (all.every(({ title }) => title === 'on')) tx.root.get(name).title = 'off';
        });
      await Promise.all([leave('a'), leave('b')]);
      expect([await titleAt(store, '/a'), await titleAt(store, '/b')].sort()).toEqual(['off', 'on']);
    });

    test.each(['the same store', 'another store'])(
      'waits for a writer of %s without blocking, until its timeout',
      async (which) => {
        const db = create();
        const store = await db.open();
        const other = which === 'the same store' ? store : await db.open();
        const letGo = await holdWriter(store);
        const order = [];
        const late = other
          .transaction((tx) => (tx.root.title += 'late'), { timeout: 300 })
          .catch((error) => order.push(error.name));
        const patient = other.transaction((tx) => (tx.root.title += ', patient'));
        await sleep(20).then(() => order.push('timer'));
        await late;
        await letGo();
        await patient;
        expect([order, await titleAt(store, '/')]).toEqual([['timer', 'ConflictError'], 'held, patient']);
      },
    );

    test('ends at its timeout even if its function never does, and late work goes nowhere', async () => {
      const { store, lines } = await withLog();
      const [mayGoOn, wentOn] = [signal(), signal()];
      const slow = store.transaction(
        async (tx) => {
          await tx.query("INSERT INTO log VALUES ('early')");
          await mayGoOn.fired;
          wentOn.fire(tx.query("INSERT INTO log VALUES ('late')").catch((error) => error));
        },
        { timeout: 600 },
      );
      await expect(slow).rejects.toEqual(named('ConflictError', /600 ms/));
      await store.transaction(async (tx) => {
        mayGoOn.fire();
        expect(await wentOn.fired).toEqual(ENDED);
        await tx.query("INSERT INTO log VALUES ('next')");
      });
      expect(await lines()).toEqual(['next']);
    });

    test('notices its timeout while it keeps the event loop busy', async () => {
      const store = await open();
      const spin = async (tx) => {
        for (let turn = 0; turn < 1e8; turn++) await tx.traverse('/');
      };
      await expect(store.transaction(spin, { timeout: 100 })).rejects.toEqual(named('ConflictError'));
    });

    test('has each node once, under Promise.all too, and shares none', async () => {
      const store = await open(sample);
      const { id, uuid } = await store.read(async (tx) => {
        const node = await tx.traverse('/acme/docs/a');
        return { id: tx.idOf(node), uuid: node.uuid };
      });
      const findAll = (tx) =>
        Promise.all([
          tx.byId(id),
          tx.traverse('/acme/docs/a'),
          tx.byUuid(uuid),
          tx.load(tx.root, { depth: 3 }).then((root) => root.get('acme').get('docs').get('a')),
          tx.traverse('/acme/docs/a'),
        ]);
      const [first, second] = await Promise.all([store.read(findAll), store.read(findAll)]);
      expect([new Set(first).size, new Set([...first, ...second]).size]).toEqual([1, 2]);
      expect(first[0].tags).not.toBe(second[0].tags);
    });

    test('refuses the nodes of another', async () => {
      const store = await open(sample);
      const old = await store.read((tx) => tx.traverse('/acme/news'));
      const removed = await store.transaction(async (tx) => (await tx.load(tx.root)).detach('beta'));
      await store.transaction(async (tx) => {
        for (const node of [old, removed]) {
          expect(() => tx.root.set('x', node)).toThrow(/another transaction/);
          expect(() => tx.idOf(node)).toThrow(/another transaction/);
          await expect(tx.count(node)).rejects.toThrow(/another transaction/);
        }
      });
      await expect(store.transaction((tx) => tx.root.set('x', folder({ removed })))).rejects.toThrow(
        /another transaction/,
      );
    });

    test('leaves its nodes readable, refuses their mutators, and saves no other change', async () => {
      const store = await open(sample);
      const [tx, docs, added] = await store.transaction(async (tx) => {
        const docs = await tx.load(await tx.traverse('/acme/docs'));
        const added = docs.setDefault('new', folder({ one: page(), two: page() }));
        added.set('__dom__', new Element('p'));
        return [tx, docs, added];
      });
      const mutators = [
        () => docs.set('d', page()),
        () => docs.delete('a'),
        () => docs.clear(),
        () => docs.moveLast('a'),
        () => docs.storage.delete('a'),
        () => docs.attrs.set('lang', 'en'),
        () => rename(docs.get('a'), 'z'),
        () => moveTo(docs.get('a'), new Folder()),
        () => added.set('three', page()),
        () => added.swap('one', 'two'),
        () => added.get('__dom__').appendChild(new Element('b')),
        () => tx.idOf(docs),
        () => tx.revisionOf(docs),
        () => tx.beforeCommit(() => {}),
        () => tx.afterCommit(() => {}),
      ];
      for (const mutate of mutators) expect(mutate).toThrow(ENDED);
      for (const call of [
        'traverse',
        'queryTraverse',
        'get',
        'count',
        'children',
        'load',
        'byId',
        'byUuid',
        'resolve',
        'moveTo',
        'copyTo',
        'copyAllTo',
        'rename',
        'remove',
        'placeBefore',
        'query',
      ]) {
        await expect(tx[call](docs)).rejects.toEqual(ENDED);
      }
      docs.title = 'unsaved';
      docs.get('a').tags.push('unsaved');
      expect([[...docs.keys()], await titleAt(store, '/acme/docs')]).toEqual([['a', 'b', 'c', 'new'], '']);
      expect(() => docs.parent.size).toThrow(named('NotLoadedError', /inside a transaction/));
      expect(inspect(docs.parent)).toContain('acme');
    });

    test('that fails lets go of a node that was made outside it', async () => {
      const store = await open();
      const made = folder({ inner: page('Inner') });
      made.attrs.set('tries', 0);
      const add = (name) =>
        store.transaction((tx) => {
          made.attrs.set('tries', made.attrs.get('tries') + 1);
          tx.root.set(name, made);
        });
      await store.transaction((tx) => tx.root.set('taken', page()));
      await expect(add('taken')).rejects.toEqual(named('NameTakenError'));
      expect([made.parent, transactionOf(made)]).toEqual([null, undefined]);
      await add('made');
      expect(await titleAt(store, '/made/inner')).toBe('Inner');
    });

    test('that fails leaves no stored node in one that was made outside it', async () => {
      const store = await open(sample);
      const made = folder({ inner: folder() });
      const work = async (tx) => tx.root.set('made', made) && tx.moveTo(await tx.traverse('/beta'), made.get('inner'));
      await expect(store.transaction((tx) => work(tx).then((name) => Promise.reject(name)))).rejects.toBe('beta');
      expect([await store.transaction(work), await titleAt(store, '/made/inner/beta/docs/x')]).toEqual(['beta', 'X']);
    });

    test('ends at a failed statement, even if its function catches the error', async () => {
      const { store, lines } = await withLog();
      let runs = 0;
      const work = store.transaction(async (tx) => {
        runs++;
        tx.root.title = 'lost';
        await tx.query("INSERT INTO log VALUES ('a')");
        await tx.query("INSERT INTO log VALUES ('a')").catch(() => {});
        await tx.query("INSERT INTO log VALUES ('b')").catch(() => {});
      });
      await expect(work).rejects.toEqual(named('DatabaseError', /unique/i));
      const ownError = (tx) => tx.query('SELECT nothing').catch(() => Promise.reject(new Error('my own')));
      await expect(store.transaction(ownError)).rejects.toThrow('my own');
      // On PostgreSQL, only a second attempt tells a key that is taken from a conflict.
      expect([runs, await lines(), await titleAt(store, '/')]).toEqual([dialect === 'postgres' ? 2 : 1, [], '']);
    });

    test('is refused inside another of the same store, but not of another store, nor later', async () => {
      const [store, other] = [await open(), await open()];
      const later = signal();
      await store.transaction(async (tx) => {
        await sleep(1);
        for (const start of [
          () => store.transaction(() => {}),
          () => store.read(() => {}),
          () => store.close(),
          () => store.copyTo('x.db'),
        ]) {
          await expect(start()).rejects.toThrow(/inside a transaction/);
        }
        await other.transaction(() => expect(store.read(() => {})).rejects.toThrow(/inside a transaction/));
        tx.beforeCommit(() => expect(store.read(() => {})).rejects.toThrow(/inside beforeCommit/));
        setTimeout(() => later.fire(store.transaction(() => 'later')), 300);
      });
      expect(await later.fired).toBe('later');
    });

    test.each([[undefined], [() => {}, { timeout: 0 }], [() => {}, { timeout: '1' }], [() => {}, { retries: 3 }]])(
      'refuses bad arguments (%#)',
      async (...args) => {
        await expect((await open()).transaction(...args)).rejects.toEqual(named('InvalidArgumentError'));
      },
    );
  });

  describe('a read', () => {
    test('stays on its snapshot, and waits for no writer, however many there are', async () => {
      const store = await open(sample);
      const [hasBegun, hasWritten] = [signal(), signal()];
      const reading = store.read(async (tx) => {
        hasBegun.fire();
        await hasWritten.fired;
        return (await tx.traverse('/acme/docs/a')).title;
      });
      await hasBegun.fired;
      await store.transaction(async (tx) => tx.remove(await tx.traverse('/acme')));
      hasWritten.fire();
      expect(await reading).toBe('A');

      const letGo = await holdWriter(store);
      const writers = Array.from({ length: 25 }, () => store.transaction(() => letGo.ended));
      const ended = signal();
      letGo.ended = ended.fired;
      await sleep(50);
      expect(await titleAt(store, '/')).toBe('');
      ended.fire();
      await Promise.all([letGo(), ...writers]);
    });

    test.each([
      ['a new child', (tx) => tx.root.set('new', page())],
      ['a removal', async (tx) => (await tx.load(tx.root)).delete('beta')],
      ['a new order', async (tx) => (await tx.load(tx.root)).moveFirst('beta')],
      ['a renaming', async (tx) => tx.rename(await tx.traverse('/beta'), 'x')],
      ['a statement', (tx) => tx.query('DELETE FROM adaptree_uuids')],
    ])('refuses %s', async (_, change) => {
      const store = await open(sample);
      await expect(store.read(change)).rejects.toEqual(named('ReadOnlyError'));
      expect(await namesIn(store, '/')).toEqual(['acme', 'beta']);
    });
  });

  describe('closing', () => {
    test('lets running transactions end, with their afterCommit, and refuses new ones', async () => {
      const db = create();
      const store = await db.open();
      const running = store.transaction(async (tx) => {
        await sleep(50);
        tx.root.title = 'saved';
        tx.afterCommit(() => store.transaction((next) => (next.root.title += ' twice')));
      });
      const closing = store[Symbol.asyncDispose]();
      await expect(store.read(() => {})).rejects.toThrow(/closed/);
      await closing;
      expect(await titleAt(await db.open(), '/')).toBe('saved twice');
      await Promise.all([running, store.close()]);
    });
  });

  describe("a plugin's statements", () => {
    test('take ? for each kind of parameter, and leave quotes and comments alone', async () => {
      const store = await open();
      const bytes = dialect === 'sqlite' ? 'BLOB' : 'BYTEA';
      const rows = await store.transaction(async (tx) => {
        await tx.query(`CREATE TABLE t (a TEXT, b BIGINT, c BIGINT, d DOUBLE PRECISION, e ${bytes}, f TEXT, g TEXT);`);
        await tx.query('INSERT INTO t VALUES (?, ?, ?, ?, ?, ?, ?)', [
          "it's ? $1",
          7,
          2n ** 62n,
          1.5,
          new Uint8Array([0, 255]),
          null,
          12,
        ]);
        return tx.query(
          `SELECT t.*, 'why?'';' AS "what?" -- or ?;\n /* ? ' */ FROM t WHERE b = ? LIMIT?; -- ?`,
          [7, 1],
        );
      });
      expect(rows).toEqual([
        { a: "it's ? $1", b: 7, c: 2n ** 62n, d: 1.5, e: Buffer.from([0, 255]), f: null, g: '12', 'what?': "why?';" },
      ]);
    });

    test('may make their tables in several processes that start together', async () => {
      const db = create();
      const stores = [await db.open(), await db.open(), await db.open()];
      const setUp = async (tx) => {
        await tx.query('CREATE TABLE IF NOT EXISTS t (a TEXT)');
        await tx.query('CREATE INDEX IF NOT EXISTS t_by_a ON t (a)');
        await tx.query("INSERT INTO t VALUES ('here')");
        await sleep(20);
      };
      await Promise.all(stores.map((store) => store.transaction(setUp)));
      expect(await db.sql('SELECT a FROM t')).toHaveLength(3);
      await expect(stores[0].transaction((tx) => tx.query('CREATE TABLE t (a TEXT)'))).rejects.toEqual(
        named('DatabaseError'),
      );
    });

    test("may use what is the engine's own", async () => {
      const store = await open();
      const statements = {
        sqlite: [
          ['CREATE TABLE t ([a?;] TEXT, `b?` TEXT)'],
          ['CREATE TRIGGER r AFTER INSERT ON t BEGIN UPDATE t SET `b?` = CASE WHEN 1 THEN 2 END; SELECT 1; END;'],
          ['INSERT INTO t VALUES (?, NULL)', ['x']],
          ["SELECT `b?` = '2' AS yes FROM t"],
        ],
        postgres: [
          ["CREATE FUNCTION f() RETURNS text LANGUAGE plpgsql AS $body$ BEGIN RETURN '?'; END; $body$"],
          ['CREATE FUNCTION g() RETURNS text LANGUAGE sql BEGIN ATOMIC SELECT $$?$$; END'],
          [
            `SELECT (?::jsonb ?? 'a' AND E'\\'?''' = '''' || f() || '''' /* /* ? */ ? */ AND g() = ?)::integer AS yes`,
            ['{"a":1}', '?'],
          ],
        ],
      }[dialect];
      const results = await store.transaction((tx) => Promise.all(statements.map((each) => tx.query(...each))));
      expect(results.at(-1)).toEqual([{ yes: 1 }]);
    });

    test.each([
      ['SELECT 1; DELETE FROM log', [], /one statement/],
      ['CREATE TRIGGER r AFTER INSERT ON log BEGIN SELECT 1; END; DELETE FROM log', [], /one statement/],
      [' -- nothing', [], /one statement/],
      ['/* now */ commit', [], /controls the transaction/],
      ['ROLLBACK;', [], /controls the transaction/],
      ['SELECT ?', [], /1 \? for 0/],
      ['SELECT 1\0; DELETE FROM log', [], /\\0/],
      ['SELECT ?', [true], /params\[0]/],
      ['SELECT ?', [undefined], /params\[0]/],
      ['SELECT ?', [NaN], /params\[0]/],
      ['SELECT ?', 'x', /parameters/],
      ["SELECT 'open", [], /refused a statement/],
    ])('%j with %j is refused, which ends the transaction', async (sql, params, message) => {
      const { store } = await withLog();
      await expect(store.transaction((tx) => void tx.query(sql, params))).rejects.toThrow(message);
    });

    test('are made by handlers, which find their transaction and need not await them', async () => {
      const { store, lines } = await withLog();
      for (const [event, word] of [
        [INodeAddedEvent, 'added'],
        [INodeRemovedEvent, 'removed'],
      ]) {
        handle(
          event,
          ({ object }) => void transactionOf(object).query('INSERT INTO log VALUES (?)', [`${word} ${object.name}`]),
        );
      }
      await store.transaction(async (tx) => {
        tx.root.set('brief', page());
        tx.root.delete('brief');
        void tx.remove(await tx.traverse('/beta'));
      });
      expect(await lines()).toEqual(['added brief', 'removed beta', 'removed brief']);
      expect([transactionOf(new Folder()), transactionOf(5)]).toEqual([undefined, undefined]);
    });
  });

  describe('hooks', () => {
    test('beforeCommit may change things and add hooks, while late work of the function stays out', async () => {
      const { store, lines } = await withLog();
      const [isInHook, wentOn] = [signal(), signal()];
      await store.transaction((tx) => {
        void isInHook.fired.then(() =>
          wentOn.fire(tx.query("INSERT INTO log VALUES ('late')").catch((error) => error)),
        );
        const lateChange = isInHook.fired.then(() => tx.root.set('late', page())).catch((error) => error);
        tx.beforeCommit(async (given) => {
          isInHook.fire();
          expect([given === tx, await wentOn.fired]).toEqual([true, ENDED]);
          expect(await lateChange).toEqual(ENDED);
          (await tx.traverse('/acme')).set('fromHook', page()).title = 'hooked';
          tx.beforeCommit(() => tx.query("INSERT INTO log VALUES ('second')"));
        });
      });
      expect([await titleAt(store, '/acme'), await lines()]).toEqual(['hooked', ['second']]);
    });

    test('afterCommit runs outside, never after a failure, and its own failure is only reported', async () => {
      const seen = [];
      const store = await open(sample, { onError: (error) => seen.push(error.message) });
      const failing = store.transaction((tx) => {
        tx.root.title = 'lost';
        tx.afterCommit(() => seen.push('never'));
        tx.beforeCommit(() => Promise.reject(new Error('veto')));
      });
      await expect(failing).rejects.toThrow('veto');
      const result = await store.transaction((tx) => {
        tx.root.title += 'saved';
        tx.afterCommit(() => Promise.reject(new Error('mail is down')));
        tx.afterCommit(async () => seen.push(await titleAt(store, '/')));
        tx.afterCommit(() => store.close());
        return 'result';
      });
      expect([result, seen]).toEqual([
        'result',
        ['mail is down', 'saved', expect.stringMatching(/inside afterCommit/)],
      ]);
    });

    test.each([[undefined], [() => JSON.parse('{')]])(
      'a failure goes to the console where onError does not take it (%#)',
      async (onError) => {
        const log = jest.spyOn(console, 'error').mockImplementation(() => {});
        afterTest(() => log.mockRestore());
        await (await open(sample, { onError })).transaction((tx) => tx.afterCommit(() => Promise.reject('failure')));
        expect(log.mock.calls.map(([first]) => first)).toEqual(['failure']);
      },
    );
  });
});

test("':memory:' takes turns, and each one is a store of its own", async () => {
  const [store, other] = await Promise.all([0, 1].map(() => openStore(':memory:', { root: () => new Folder() })));
  const order = [];
  const turn = (name) => async (tx) => {
    order.push(name);
    await tx.query('SELECT 1');
    await sleep(5);
    order.push(name);
    if (name !== 'read') tx.root.title += name;
  };
  await Promise.all([store.transaction(turn('a')), store.read(turn('read')), store.transaction(turn('b'))]);
  expect([order.join(), await titleAt(store, '/'), await titleAt(other, '/')]).toEqual(['a,a,read,read,b,b', 'ab', '']);
  await Promise.all([store.close(), other.close()]);
});
