// The showcase in a place of its own for each test: on PostgreSQL under `npm run test:postgres`, and else on SQLite.
import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Client } from 'pg';
import { createApp } from '../app.js';

const postgres = process.env.STORE_TEST_POSTGRES;
export const place = { directory: '', databaseUrl: undefined };
export const valid = { title: 'Changed', body: 'New text', audience: 'customers', minutes: ' 5 ', featured: 'on' };
let showcase, schema, cookie;

async function onServer(sql) {
  const client = new Client(postgres);
  await client.connect();
  await client.query(sql).finally(() => client.end());
}

async function stop() {
  await showcase?.close();
  showcase = undefined;
}

beforeEach(async () => {
  cookie = '';
  place.directory = mkdtempSync(join(tmpdir(), 'adaptree-web-'));
  if (!postgres) return;
  schema = `web_${randomUUID().slice(0, 8)}`;
  await onServer(`CREATE SCHEMA ${schema}`);
  const url = new URL(postgres);
  url.searchParams.set('options', `--search_path=${schema}`);
  place.databaseUrl = url.href;
});

afterEach(async () => {
  await stop();
  rmSync(place.directory, { recursive: true });
  if (postgres) await onServer(`DROP SCHEMA ${schema} CASCADE`);
});

/** Starts it, or starts it again. */
export async function start() {
  await stop();
  showcase = await createApp(place.directory, place.databaseUrl);
}

export async function request(path, options = {}) {
  const response = await showcase.app.request(path, { ...options, headers: { cookie, ...options.headers } });
  cookie = response.headers.get('set-cookie')?.split(';')[0] ?? cookie;
  return { status: response.status, location: response.headers.get('location'), text: await response.text() };
}

export const get = async (path) => (await request(path)).text;

export const post = (path, fields = {}, origin = 'http://localhost') =>
  request(path, { method: 'POST', body: new URLSearchParams(fields), headers: { origin } });

/** The addresses in the listing of a folder, or of a search. */
export const listedIn = (page) => [...page.matchAll(/<div>\s*<a href="([^"]*)"/g)].map(([, url]) => url);
export const listed = async (path) => listedIn(await get(path));

/** What a browser would send of the form on a page without being told. */
export function hiddenIn(page) {
  const inputs = page.matchAll(/type="hidden" name="(\w+)" value="([^"]*)"/g);
  return Object.fromEntries([...inputs].map(([, name, value]) => [name, value]));
}

export const idOf = async (path) => hiddenIn(await get(`${path}?view=edit`)).for;

/** Ticks the paths, presses Copy or Cut, and pastes them. */
export async function paste(mode, paths, target) {
  const ids = await Promise.all(paths.map(idOf));
  await post('/?view=select', [['mode', mode], ...ids.map((id) => ['ids', id])]);
  return post(`${target}?view=paste`);
}
