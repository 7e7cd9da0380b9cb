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
const cookies = new Map();
let showcase, schema;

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
  cookies.clear();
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
  const cookie = [...cookies].map((pair) => pair.join('=')).join('; ');
  const response = await showcase.app.request(path, { ...options, headers: { cookie, ...options.headers } });
  for (const line of response.headers.getSetCookie()) {
    const [, name, value] = /^(\w+)=([^;]*)/.exec(line);
    if (value) cookies.set(name, value);
    else cookies.delete(name);
  }
  const { status, headers } = response;
  return { status, headers, location: headers.get('location'), text: await response.text() };
}

export const get = async (path) => (await request(path)).text;

export const post = (path, fields = {}, origin = 'http://localhost') =>
  request(path, { method: 'POST', body: new URLSearchParams(fields), headers: { origin } });

/** The addresses in the listing of a folder, or of a search. */
export const listedIn = (page) => [...page.matchAll(/<div>\s*<a href="([^"]*)"/g)].map(([, url]) => url);
export const listed = async (path) => listedIn(await get(path));

/** What a browser would send of the form on a page without being told. */
export function hiddenIn(page) {
  const inputs = page.matchAll(/type="hidden"\s+name="(\w+)"\s+value="([^"]*)"/g);
  return Object.fromEntries([...inputs].map(([, name, value]) => [name, unescaped(value)]));
}

export const unescaped = (text) => text.replaceAll('&#39;', "'").replaceAll('&amp;', '&');

/** The address of the link with this text. */
export function linkIn(page, label) {
  const found = [...page.matchAll(/<a [^>]*?href="([^"]*)"[^>]*>([^<]*)</g)].find(([, , text]) => text === label);
  return found && unescaped(found[1]);
}

/** Presses the button of a page that was fetched earlier, by its text or its label. */
export function press(page, label, fields = {}) {
  for (const [form, action] of page.matchAll(/<form[^>]*?action="([^"]*)"[^]*?<\/form>/g)) {
    const buttons = [...form.matchAll(/<button([^>]*)>([^<]*)</g)];
    const button = buttons.find(([, attributes, text]) => text === label || attributes.includes(`"${label}"`));
    if (!button) continue;
    const url = /formaction="([^"]*)"/.exec(button[1])?.[1] ?? action;
    return post(unescaped(url), { ...hiddenIn(form), ...fields });
  }
  throw new Error(`There is no button "${label}".`);
}

/** What the page after a post says about it. */
export async function messageAfter({ location }) {
  return /class="message">\s*<p role="status">([^<]*)/.exec(await get(location))?.[1];
}

export async function toolbarOf(path) {
  const [toolbar = ''] = /<nav class="toolbar"[^]*?<\/nav>/.exec(await get(path)) ?? [];
  return [...toolbar.matchAll(/>([^<]+)<\/(?:a|button)>/g)].map(([, label]) => label).join(', ');
}

export const viewAs = (persona) => post('/?view=as', { persona });

export const idOf = async (path) => hiddenIn(await get(`${path}?view=edit`)).for;

/** Ticks the paths, presses Copy or Cut, and pastes them. */
export async function paste(mode, paths, target) {
  const ids = await Promise.all(paths.map(idOf));
  await post(`${target}?view=select`, [['mode', mode], ...ids.map((id) => ['ids', id])]);
  return post(`${target}?view=paste`);
}
