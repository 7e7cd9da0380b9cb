import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { get, listed, place, post, start, valid } from './testing/site.js';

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
