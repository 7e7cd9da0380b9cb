import { getGlobalSiteManager } from 'adaptree/component';
import { onCommit } from 'adaptree/store';
import { Page } from './content.js';
import { get, hiddenIn, idOf, listed, paste, post, request, start, toolbarOf, valid } from './testing/site.js';

const WELCOME = '/acme/docs/welcome';
const nextOf = async (path) => /Read next: <a href="([^"]*)"/.exec(await get(path))?.[1];
const errorOf = ({ text }, name) => new RegExp(`role="alert" id="${name}-error">([^<]*)`).exec(text)?.[1];

beforeEach(start);

describe('editing', () => {
  test('an edit is there after a restart', async () => {
    expect(await post(`${WELCOME}?view=edit`, valid)).toMatchObject({ status: 303, location: WELCOME });
    await start();
    expect(await get(WELCOME)).toMatch(/Changed[^]*New text[^]*Featured, for customers; 5 min/);
  });

  test('a post leaves alone what it does not hold', async () => {
    await post('/acme/docs?view=edit', { title: 'Papers' });
    await post(`${WELCOME}?view=edit`, valid);
    expect(await get('/acme/docs')).toMatch(/Papers[^]*A tour in three/);
    expect(await nextOf(WELCOME)).toBe('/acme/docs/plugins');
  });

  test.each([
    ['minutes', '1,500', /1,500/],
    ['title', 'x'.repeat(81), /80/],
    ['body', 'x'.repeat(1_000_001), /1,?000,?000/],
  ])('an error in %s shows beside it, with what was typed, and nothing changes', async (name, value, message) => {
    const response = await post(`${WELCOME}?view=edit`, { ...valid, [name]: value });
    expect(response.status).toBe(422);
    expect(errorOf(response, name)).toMatch(message);
    expect(response.text.includes(value)).toBe(true);
    expect(await get(WELCOME)).toContain('This is Acme');
  });

  test('a stale form shows both versions, and saves when it is sent again', async () => {
    const opened = hiddenIn(await get(`${WELCOME}?view=edit`));
    await post(`${WELCOME}?view=edit`, { ...valid, body: 'Theirs' });
    const stale = await post(`${WELCOME}?view=edit`, { ...valid, ...opened, body: 'Mine' });
    expect(stale.status).toBe(409);
    expect(stale.text).toMatch(/changed after you opened[^]*Theirs[^]*Mine<\/textarea>/);
    expect(await get(WELCOME)).toContain('Theirs');
    await post(`${WELCOME}?view=edit`, { ...valid, ...hiddenIn(stale.text), body: 'Mine' });
    expect(await get(WELCOME)).toContain('Mine');
  });

  test('a form whose page is gone keeps what was typed, and spares the page that is there now', async () => {
    const form = { ...valid, ...hiddenIn(await get(`${WELCOME}?view=edit`)) };
    await post(`${WELCOME}?view=delete`);
    await post('/acme/docs/plugins?view=rename', { name: 'welcome' });
    expect(await post(`${WELCOME}?view=edit`, form)).toMatchObject({
      status: 404,
      text: expect.stringContaining('New text'),
    });
    expect(await get(WELCOME)).not.toContain('New text');
  });

  test('a change that cannot be saved is taken back, and what was typed is shown', async () => {
    const failing = onCommit(getGlobalSiteManager(), Page, () => Promise.reject(new Error('The disk is full.')));
    const log = jest.spyOn(console, 'error').mockImplementation(() => {});
    const response = await post(`${WELCOME}?view=edit`, valid);
    failing.dispose();
    expect(log).toHaveBeenCalledTimes(1);
    log.mockRestore();
    expect(response).toMatchObject({ status: 500, text: expect.stringContaining('New text') });
    expect(await get(WELCOME)).not.toContain('Changed');
  });

  test("users' text stays text", async () => {
    const text = '"></textarea><script>alert(1)</script>';
    await post(`${WELCOME}?view=edit`, { ...valid, title: text, body: text });
    await post(`${WELCOME}?view=move`);
    const views = ['', 'edit', 'rename', 'delete', 'link', 'sharing', 'history&at=2', 'search&q=<script>'].map(
      (view) => `${WELCOME}?view=${view}`,
    );
    for (const path of ['/', '/acme/docs', '/acme?view=changes', ...views]) {
      expect(await get(path)).toContain('&lt;script&gt;');
      expect(await get(path)).not.toContain('<script>');
    }
  });

  test('what is not there, comes from another origin or is no form is refused', async () => {
    const views = ['/acme?view=constructor', '/acme?view=duplicate', '/acme/docs?view=settings', '/?view=add-page'];
    for (const path of ['/nobody', '/acme/__parent__', '/%E0', '/%00', `/${'x'.repeat(5000)}`, ...views]) {
      expect((await request(path)).status).toBe(404);
    }
    for (const view of ['duplicate', 'delete', 'rename', 'up', 'settings']) {
      expect((await post(`/?view=${view}`)).status).toBe(404);
    }
    expect((await post('/acme?view=duplicate', {}, 'http://elsewhere.example')).status).toBe(403);
    const json = { method: 'POST', body: '{}', headers: { 'content-type': 'application/json' } };
    expect((await request('/acme?view=duplicate', json)).status).toBe(400);
    expect((await post(`${WELCOME}?view=edit`, { body: 'x'.repeat(16_000_001) })).status).toBe(413);
  });
});

describe('names', () => {
  const odd = ['<script>', 'a/b', '__attrs__', '__proto__', '%2F', '?', '#', '...', '\\', 'a b+c', '🎈'.repeat(80)];

  test('odd ones can be added, renamed to, and duplicated', async () => {
    for (const name of odd) {
      const added = await post('/acme/drafts?view=add-page', { ...valid, name });
      expect(added.location).toBe(`/acme/drafts/${encodeURIComponent(name)}`);
      const copy = await post(`${added.location}?view=duplicate`);
      expect(await get(copy.location)).toContain('New text');

      const renamed = await post('/carnival?view=rename', { name });
      expect(await get(`${renamed.location}/docs/welcome`)).toContain('confetti');
      await post(`${renamed.location}?view=rename`, { name: 'carnival' });
    }
  });

  test('one that cannot be an address, or is taken, gets a reason', async () => {
    const reasons = { '..': /meaning/, ' . ': /meaning/, ' ': /required/, 'a\0': /control/, docs: /“Documents” has/ };
    for (const [name, reason] of [...Object.entries(reasons), ['x'.repeat(81), /80/], ['', /required/]]) {
      for (const path of ['/acme?view=add-folder', '/acme/drafts?view=rename']) {
        const response = await post(path, { name, title: 'New' });
        expect(errorOf(response, 'name')).toMatch(reason);
        expect(response.text).toContain(`value="${name}"`);
      }
    }
    expect((await post('/acme/drafts?view=rename', { name: ' drafts ' })).location).toBe('/acme/drafts');
    expect(await listed('/acme')).toEqual(['/acme/docs', '/acme/drafts']);
  });
});

describe('arranging', () => {
  const namesIn = async (path) => (await listed(path)).map((url) => url.split('/').at(-1));

  test('content goes up and down, and stays at an end', async () => {
    for (const step of ['copies?view=up', 'welcome?view=down', 'copies?view=up']) await post(`/acme/docs/${step}`);
    await start();
    expect(await namesIn('/acme/docs')).toEqual(['copies', 'welcome', 'plugins']);
  });

  test('a long folder is listed in parts, and a whole part can be pasted', async () => {
    for (let name = 0; name < 52; name++) await post('/acme/drafts?view=add-page', { ...valid, name });
    expect(await get('/acme/drafts')).toContain('href="/acme/drafts?after=49"');
    expect((await post('/acme/drafts/51?view=up&after=49')).location).toMatch(/^\/acme\/drafts\?after=49#/);
    expect(await namesIn('/acme/drafts?after=49')).toEqual(['51', '50']);
    await paste('copy', await listed('/acme/drafts?after=gone'), '/carnival/drafts');
    expect(await listed('/carnival/drafts')).toHaveLength(50);
  });

  test('links among pasted pages lead to the copies, and others to where they led', async () => {
    await paste('copy', [WELCOME, '/acme/docs/plugins'], '/acme/drafts');
    expect(await nextOf('/acme/drafts/welcome')).toBe('/acme/drafts/plugins');
    expect(await nextOf('/acme/drafts/plugins')).toBe('/acme/docs/copies');
  });

  test('a link follows its target within the tenant, and no further', async () => {
    await post(`${WELCOME}?view=link`, { next: await idOf('/acme/docs/copies') });
    await paste('move', ['/acme/docs/copies'], '/acme/drafts');
    expect(await nextOf(WELCOME)).toBe('/acme/drafts/copies');
    await paste('move', ['/acme/drafts/copies'], '/carnival/docs');
    expect(await nextOf(WELCOME)).toBeUndefined();
    expect((await post(`${WELCOME}?view=link`, { next: await idOf('/carnival/docs/copies-2') })).status).toBe(422);
  });

  test('a deleted page is gone, also from links and from the clipboard', async () => {
    await post('/acme/docs/plugins?view=move');
    await post('/acme/docs/plugins?view=delete');
    expect(await namesIn('/acme/docs')).toEqual(['welcome', 'copies']);
    expect(await nextOf(WELCOME)).toBeUndefined();
    expect((await post('/acme/drafts?view=paste')).text).toContain('has been deleted');
  });

  test('a folder can be copied into itself, and a move to where it is changes nothing', async () => {
    await paste('copy', ['/acme/docs'], '/acme/docs');
    await paste('move', [WELCOME], '/acme/docs');
    expect(await namesIn('/acme/docs')).toEqual(['welcome', 'plugins', 'copies', 'docs']);
    expect(await nextOf('/acme/docs/docs/welcome')).toBe('/acme/docs/docs/plugins');
  });

  test.each([
    ['move', '/acme/docs', '/acme/docs', 'into itself'],
    ['copy', '/acme', '/carnival', 'is a tenant'],
    ['move', WELCOME, '/', 'must go into a tenant'],
  ])('to %s %s into %s is refused', async (mode, path, target, reason) => {
    const before = await listed(target);
    expect(await paste(mode, [path], target)).toMatchObject({ status: 422, text: expect.stringContaining(reason) });
    expect(await listed(target)).toEqual(before);
  });
});

describe('tenants', () => {
  test('one has its own look and utility', async () => {
    expect(await get(WELCOME)).not.toMatch(/🎉|confetti/);
    expect(await get('/carnival/docs/welcome')).toMatch(/🎉[^]*Built with adaptree and confetti/);
  });

  test('a duplicate is independent and keeps its theme, also after a restart', async () => {
    expect((await post('/carnival?view=duplicate')).location).toBe('/carnival-2');
    await post('/carnival-2/docs/welcome?view=edit', valid);
    for (let starts = 0; starts < 2; starts++, await start()) {
      expect(await get('/carnival-2/docs/welcome')).toMatch(/🎉 New text[^]*confetti/);
      expect(await get('/carnival/docs/welcome')).not.toContain('New text');
    }
  });

  test('plugins put their buttons into one toolbar, for their tenant alone', async () => {
    const other = await toolbarOf('/carnival/docs/welcome');
    await post('/acme?view=settings', 'features=theme&features=workflow&features=search');
    expect(await toolbarOf(WELCOME)).toBe(
      'Edit, Link, Submit, Rename, Move, Duplicate, Delete, History, Sharing, Search, Poster, Recent changes, Trash, Settings',
    );
    await post('/acme?view=settings');
    expect(await toolbarOf(WELCOME)).toBe(
      'Edit, Link, Rename, Move, Duplicate, Delete, History, Sharing, Recent changes, Trash, Settings',
    );
    expect((await post(`${WELCOME}?view=workflow&from=draft`)).status).toBe(404);
    expect(await toolbarOf('/carnival/docs/welcome')).toBe(other);
  });

  test('the workflow takes one step for each button, and remembers while it is off', async () => {
    for (const from of ['draft', 'draft']) await post(`${WELCOME}?view=workflow&from=${from}`);
    await post('/acme?view=settings');
    await post(`${WELCOME}?view=edit`, valid);
    expect(await get(WELCOME)).not.toContain('In review');
    await post('/acme?view=settings', { features: 'workflow' });
    expect(await get(WELCOME)).toContain('In review');
  });
});
