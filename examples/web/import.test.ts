import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadSqlite } from '../../packages/store/src/engines/sqlite/driver.js';
import { Client } from 'pg';
import { get, listed, place, post, request, start, valid, viewAs } from './testing/site.js';

// The example of adaptree 0.1.0 wrote this file, after some edits and two duplications.
const released = readFileSync(join(__dirname, 'fixtures/content.json'), 'utf8');
const file = () => join(place.directory, 'content.json');

test('a content.json is imported whole, once, and is left as it is', async () => {
  writeFileSync(file(), released);
  await start();
  expect(await get('/')).toContain('<h1>Our sites</h1>');
  expect(await listed('/')).toEqual(['/acme', '/carnival', '/carnival-2']);
  expect(await listed('/acme/docs')).toEqual(['/acme/docs/welcome', '/acme/docs/welcome-2']);
  expect(await get('/acme/docs/welcome')).toMatch(
    /hours &lt;b&gt;[^]*Sundays.\n100%[^]*Featured, for customers; 7 min/,
  );
  expect(await get('/acme/docs/welcome')).not.toContain('confetti');
  expect(await get('/carnival/docs/welcome')).toContain('🎉 This is the first page of carnival.');
  expect(await get('/carnival-2/docs/welcome')).toMatch(/Winter fair[^]*🎉 The parade[^]*confetti/);
  expect(await listed('/carnival-2?view=search&q=parade')).toEqual(['/carnival-2/docs/welcome']);
  expect(await listed('/carnival?view=search&q=parade')).toEqual([]);

  await viewAs('visitor');
  expect(await listed('/acme/docs')).toEqual(['/acme/docs/welcome-2']);
  await viewAs('administrator');

  await post('/acme/docs/welcome?view=edit', valid);
  await start();
  expect(await get('/acme/docs/welcome')).toContain('New text');
  expect(readFileSync(file(), 'utf8')).toBe(released);
});

test.each([
  ['is cut off', released.slice(0, 900), /cut off/],
  ['is empty', '', /empty/],
  ['has an unknown class', released.replace('web.Page', 'web.Poll'), /web\.Poll/],
  ['has a wrong value', released.replace('"minutes":7', '"minutes":700'), /\/acme\/docs\/welcome: .*60/],
])('one that %s stops the start, and nothing is imported', async (_damage, text, reason) => {
  writeFileSync(file(), text);
  const error = await start().catch((thrown) => thrown);
  expect(error.message).toContain(`Cannot import ${file()}.`);
  expect(error.message).toMatch(reason);
  expect(readFileSync(file(), 'utf8')).toBe(text);

  writeFileSync(file(), released);
  await start();
  expect(await listed('/')).toEqual(['/acme', '/carnival', '/carnival-2']);
});

// The showcase wrote this database in store format 1, before it had permissions. Its statements suit both engines.
async function restoreReleasedDatabase() {
  const script = readFileSync(join(__dirname, 'fixtures/content.db.sql'), 'utf8');
  if (place.databaseUrl) {
    const client = new Client(place.databaseUrl);
    await client.connect();
    await client
      .query(`${script} CREATE SEQUENCE adaptree_positions START 65536000 INCREMENT 65536`)
      .finally(() => client.end());
  } else {
    const database = new (await loadSqlite())(join(place.directory, 'content.db'));
    database.exec(script);
    database.close();
  }
}

test('a database of store format 1 opens whole, and its drafts and pages for customers are hidden', async () => {
  await restoreReleasedDatabase();
  await start();
  await start();
  expect(await listed('/acme/docs')).toEqual(['/acme/docs/welcome', '/acme/docs/plugins', '/acme/docs/copies']);
  expect(await get('/acme/docs/plugins')).toContain('In review');
  expect(await listed('/carnival?view=search&q=creme')).toEqual(['/carnival/docs/copies']);
  // Two names that look the same were allowed, and both go on working.
  for (const path of await listed('/acme/drafts')) expect((await post(`${path}?view=edit`, valid)).status).toBe(303);
  expect(await get('/acme/drafts/caf%C3%A9?view=history&at=2')).toContain('<del>Composed</del>');

  await viewAs('visitor');
  expect(await listed('/acme/docs')).toEqual(['/acme/docs/welcome']);
  expect(await listed('/carnival/docs')).toEqual(['/carnival/docs/welcome', '/carnival/docs/plugins']);
  expect((await request('/carnival/docs/copies')).status).toBe(404);
});
