import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { resetGlobalSiteManager } from 'adaptree/component';
import { createApp } from './app.js';

const valid = { title: 'Changed', body: 'New text', audience: 'customers', minutes: ' 5 ', featured: 'on' };
let directory, site;

const get = async (path) => (await site.app.request(path)).text();
const post = (path, fields = {}, origin = 'http://localhost') =>
  site.app.request(path, { method: 'POST', body: new URLSearchParams(fields), headers: { origin } });

function restart() {
  site.close();
  site = createApp(directory);
}

beforeEach(() => {
  resetGlobalSiteManager();
  directory = mkdtempSync(join(tmpdir(), 'adaptree-web-'));
  site = createApp(directory);
});
afterEach(() => rmSync(directory, { recursive: true }));

test('one tenant has its own view and utility', async () => {
  expect(await get('/acme/docs/welcome')).not.toMatch(/🎉|confetti/);
  expect(await get('/carnival/docs/welcome')).toMatch(/🎉[^]*Built with adaptree and confetti/);
});

test('an edit is there after a restart', async () => {
  const response = await post('/acme/docs/welcome?view=edit', valid);
  expect([response.status, response.headers.get('location')]).toEqual([303, '/acme/docs/welcome']);
  restart();
  expect(await get('/acme/docs/welcome')).toMatch(/Changed[^]*New text[^]*Featured, for customers; 5 min/);
  expect(readdirSync(directory)).toEqual(['content.json']);
});

test('errors show beside their inputs, with what was typed, and nothing changes', async () => {
  const response = await post('/acme/docs/welcome?view=edit', { ...valid, minutes: '1,500' });
  expect(response.status).toBe(422);
  expect(await response.text()).toMatch(/name="minutes" value="1,500" \/> <span role="alert">/);
  expect(await get('/acme/docs/welcome')).not.toContain('Changed');
});

test('a duplicated tenant is independent and keeps its theme, also after a restart', async () => {
  expect((await post('/carnival?view=duplicate')).headers.get('location')).toBe('/carnival-2');
  await post('/carnival-2/docs/welcome?view=edit', valid);
  for (let start = 0; start < 2; start++, restart()) {
    expect(await get('/carnival-2/docs/welcome')).toMatch(/🎉 New text[^]*confetti/);
    expect(await get('/carnival/docs/welcome')).not.toContain('New text');
  }
});

test("users' text stays text", async () => {
  const text = '"></textarea><script>alert(1)</script>';
  await post('/acme/docs/welcome?view=edit', { ...valid, title: text, body: text });
  for (const path of ['/acme/docs', '/acme/docs/welcome', '/acme/docs/welcome?view=edit']) {
    expect(await get(path)).toContain('&lt;script&gt;');
    expect(await get(path)).not.toContain('<script>');
  }
});

test('what is not there, or comes from another origin, is refused', async () => {
  for (const path of ['/nobody', '/acme/__parent__', '/%E0', '/acme?view=constructor', '/acme?view=duplicate']) {
    expect((await site.app.request(path)).status).toBe(404);
  }
  expect((await post('/?view=duplicate')).status).toBe(404);
  expect((await post('/acme?view=duplicate', {}, 'http://elsewhere.example')).status).toBe(403);
});

test('a change that cannot be saved is taken back', async () => {
  site.app.onError((_, c) => c.text('', 500));
  rmSync(directory, { recursive: true });
  expect((await post('/acme/docs/welcome?view=edit', valid)).status).toBe(500);
  expect(await get('/acme/docs/welcome')).not.toContain('Changed');
  mkdirSync(directory);
});

test('damaged content stops the start', () => {
  writeFileSync(join(directory, 'content.json'), '{"format": 1, "nod');
  expect(restart).toThrow('cut off');
});
