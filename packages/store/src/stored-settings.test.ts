import { defineTable } from 'adaptree/store';
import { Pool } from 'pg';
import { sample } from './testing/content.js';
import { afterTest, postgresDatabase, postgresUrl, signal } from './testing/engines.js';

const notes = defineTable('notes', { steps: ['CREATE TABLE notes (node TEXT)'], node: 'node' });

(postgresUrl ? describe : describe.skip)('on PostgreSQL', () => {
  test('settings that have changed cost no round trip', async () => {
    const pool = new Pool({ connectionString: postgresUrl, max: 1 });
    afterTest(() => pool.end());
    const db = postgresDatabase();
    const store = await db.open({ pool, root: sample });
    await db.open({ tables: [notes] });
    const client = await pool.connect();
    const query = jest.spyOn(client, 'query');
    client.release();
    expect(await store.read(() => query.mock.calls.length)).toBe(1);
  });

  test('a step waits for a writer that goes by the old settings, and so sees what that one removes', async () => {
    const db = postgresDatabase();
    const store = await db.open({ root: sample });
    const [hasBegun, mayEnd] = [signal(), signal()];
    const removal = store.transaction(async (tx) => {
      await tx.remove(await tx.traverse('/acme'));
      hasBegun.fire();
      await mayEnd.fired;
    });
    await hasBegun.fired;
    const steps = ['CREATE TABLE every (node TEXT)', 'INSERT INTO every SELECT id FROM adaptree_nodes'];
    let isOpen = false;
    const opening = db.open({ tables: [defineTable('every', { steps, node: 'node' })] }).then(() => (isOpen = true));
    const waiting = "SELECT 1 FROM pg_locks WHERE NOT granted AND relation = 'adaptree_nodes'::regclass";
    while (!isOpen && (await db.sql(waiting)).length === 0);
    mayEnd.fire();
    await Promise.all([removal, opening]);
    expect(await db.sql('SELECT count(*) AS n FROM every')).toEqual([{ n: 4 }]);
  });
});
