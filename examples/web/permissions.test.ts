import { getGlobalSiteManager } from 'adaptree/component';
import { IView } from './contracts.js';
import { get, idOf, linkIn, listed, messageAfter, paste, post, press, request } from './testing/site.js';
import { start, toolbarOf, valid, viewAs } from './testing/site.js';

const WELCOME = '/acme/docs/welcome';
const PLUGINS = '/acme/docs/plugins';
const COPIES = '/acme/docs/copies';
let acme, carnival;

async function publish(path) {
  for (const from of ['draft', 'review']) await post(`${path}?view=workflow&from=${from}`);
}

async function listedFor(persona, path) {
  await viewAs(persona);
  const found = await listed(path);
  await viewAs('administrator');
  return found;
}

beforeEach(async () => {
  await start();
  [acme, carnival] = [await idOf('/acme'), await idOf('/carnival')];
});

describe('drafts and pages for customers', () => {
  test('are there for those whom they concern', async () => {
    expect(await listed('/acme/docs')).toEqual([WELCOME, PLUGINS, COPIES]);
    expect(await listedFor(`editor:${acme}`, '/acme/docs')).toEqual([WELCOME, PLUGINS, COPIES]);
    expect(await listedFor(`customer:${acme}`, '/acme/docs')).toEqual([PLUGINS, COPIES]);
    for (const persona of ['visitor', `editor:${carnival}`, 'system', 'administrators']) {
      expect(await listedFor(persona, '/acme/docs')).toEqual([PLUGINS]);
    }
  });

  test('leave no count and no link, and are missing like what was never there', async () => {
    await viewAs('visitor');
    expect(await get('/acme/docs')).toContain('1 item');
    expect(await get(PLUGINS)).toContain('What links here (0)');
    expect(await get(PLUGINS)).not.toContain('Read next');
    expect(await request(WELCOME)).toMatchObject({ status: 404, text: await get('/acme/docs/never') });
  });

  test('follow the workflow, its switch, and a move to another tenant', async () => {
    await publish(WELCOME);
    await post(`${PLUGINS}?view=workflow&from=published`);
    expect(await listedFor('visitor', '/acme/docs')).toEqual([WELCOME]);
    await post('/acme?view=settings');
    expect(await listedFor('visitor', '/acme/docs')).toEqual([WELCOME, PLUGINS]);
    await post('/acme?view=settings', { features: 'workflow' });
    await paste('move', [PLUGINS], '/carnival/drafts');
    expect(await listedFor('visitor', '/carnival/drafts')).toEqual(['/carnival/drafts/plugins']);
  });

  test('the copy of a published page is a draft, also inside a folder', async () => {
    expect(await get((await post(`${PLUGINS}?view=duplicate`)).location)).toContain('class="tag">Draft');
    await paste('copy', ['/acme/docs'], '/acme/drafts');
    await paste('move', [PLUGINS], '/acme/drafts');
    expect(await listedFor('visitor', '/acme/drafts/docs')).toEqual([]);
    expect(await listedFor('visitor', '/acme/drafts')).toEqual(['/acme/drafts/docs', '/acme/drafts/plugins']);
  });

  test('the copy of a tenant has editors of its own', async () => {
    await post('/acme?view=duplicate');
    expect(await listedFor(`editor:${acme}`, '/acme-2/docs')).toEqual([]);
    expect(await listedFor(`editor:${await idOf('/acme-2')}`, '/acme-2/docs')).toHaveLength(3);
  });
});

describe('"View as"', () => {
  test('says that it is no login, and leads away from what is then hidden', async () => {
    const page = await get(WELCOME);
    expect(page).toMatch(/no login: anyone/);
    expect(page).toMatch(/selected\s*>\s*an administrator[^]*a visitor[^]*an editor of Acme[^]*an editor of Carnival/);
    const switched = await press(page, 'Switch', { persona: 'visitor' });
    expect([switched.location, await messageAfter(switched)]).toEqual([
      '/acme/docs',
      expect.stringContaining('hidden'),
    ]);
  });

  test('buttons show what the caller may do', async () => {
    await viewAs('visitor');
    expect([await toolbarOf('/'), await toolbarOf(PLUGINS)]).toEqual(['', 'Search']);
    expect(await get('/acme/docs')).not.toMatch(/type="checkbox"|Move .* up|Cut/);
    await viewAs(`editor:${acme}`);
    expect(await toolbarOf('/acme')).toBe(
      'Add page, Add folder, Edit, History, Sharing, Search, Recent changes, Trash, Settings',
    );
    expect(await toolbarOf('/carnival')).toBe('Search, Poster');
  });

  test('the panel says why the caller may, or may not', async () => {
    await viewAs(`editor:${acme}`);
    expect(await get(WELCOME)).toMatch(
      /You are an editor of Acme[^]*May view[^]*Editors of Acme: Manager, always[^]*also needs “View drafts”/,
    );
    const refused = await post('/carnival/docs/welcome?view=edit', valid);
    expect(refused.status).toBe(403);
    expect(refused.text).toMatch(/needs the permission “Edit”[^]*New text[^]*May not edit<\/b>\s*<small>No entry/);
  });
});

describe('sharing', () => {
  test('shows what is inherited and from where', async () => {
    await post('/acme/docs?view=sharing', { [`role:editor:${carnival}`]: 'web.reader' });
    expect(await get(`${WELCOME}?view=sharing`)).toMatch(
      /also needs “View drafts”[^]*Set on[^]*Editors of Carnival: Reader[^]*Inherited from <a href="\/acme\/docs">[^]*Everyone: View/,
    );
  });

  test('a page of a private folder can be shared, and its trail leaves the folder out', async () => {
    await post('/acme/docs?view=sharing', { private: 'on' });
    await post(`${WELCOME}?view=sharing`, { [`role:editor:${carnival}`]: 'web.editor' });
    expect(await listedFor('visitor', '/acme')).toEqual(['/acme/drafts']);
    await viewAs(`editor:${carnival}`);
    expect(await get(WELCOME)).not.toContain('Documents');
    expect(await toolbarOf(WELCOME)).toBe('Edit, Link, Submit, History, Search');
    expect((await post(`${WELCOME}?view=edit`, valid)).status).toBe(303);
  });

  test('what has hidden parts cannot be copied, and a hidden name is taken', async () => {
    await post('/acme/docs?view=sharing', { [`role:editor:${carnival}`]: 'web.editor' });
    await post(`${WELCOME}?view=sharing`, { private: 'on' });
    await viewAs(`editor:${carnival}`);
    expect((await paste('copy', ['/acme/docs'], '/carnival/drafts')).status).toBe(403);
    expect((await post('/acme/docs?view=add-page', { ...valid, name: 'welcome' })).text).toContain(
      'hidden from you has this name',
    );
  });
});

test('what links here', async () => {
  await post(`${COPIES}?view=link`, { next: await idOf(PLUGINS) });
  expect(await listedFor('administrator', linkIn(await get(PLUGINS), 'What links here (2)'))).toEqual(
    expect.arrayContaining([WELCOME, COPIES]),
  );
  expect(await listedFor(`customer:${acme}`, `${PLUGINS}?view=links-here`)).toEqual([COPIES]);
});

describe('every route', () => {
  const registered = () =>
    [...getGlobalSiteManager().registeredAdapters()].filter(({ provided }) => provided === IView);
  const viewNames = () => [...new Set([...registered().map(({ name }) => name), 'search', 'workflow', 'poster'])];
  const secret = (word) => ({
    ...valid,
    audience: 'everyone',
    name: `${word}name`,
    title: `${word}title`,
    body: `${word}body common`,
  });

  test('tells no caller a word of a page that is hidden from it', async () => {
    const stranger = `editor:${carnival}`;
    await post('/acme?view=settings', 'features=theme&features=workflow&features=search');
    await post('/acme/docs?view=sharing', { [`role:${stranger}`]: 'web.editor' });
    const hidden = {};
    for (const word of ['draft', 'client', 'private', 'deleted']) {
      const folder = word === 'private' ? '/acme/docs' : '/acme/drafts';
      const fields = { ...secret(`zz${word}`), ...(word === 'client' && { audience: 'customers' }) };
      const { location } = await post(`${folder}?view=add-page`, fields);
      hidden[word] = await idOf(location);
      await post(`${location}?view=link`, { next: await idOf(PLUGINS) });
      await post(`${PLUGINS}?view=link`, { next: hidden[word] });
      if (word !== 'draft') await publish(location);
      if (word === 'private') await post(`${location}?view=sharing`, { private: 'on' });
      if (word === 'deleted') await post(`${location}?view=delete`);
    }
    await post(`${PLUGINS}?view=link`, { next: hidden.private });
    await post('/acme?view=select', [['mode', 'copy'], ...Object.values(hidden).map((id) => ['ids', id])]);

    const mayRead = {
      administrator: ['client', 'deleted', 'draft', 'private'],
      [`editor:${acme}`]: ['client', 'deleted', 'draft', 'private'],
      [`customer:${acme}`]: ['client'],
      [`customer:${carnival}`]: [],
      [stranger]: [],
      visitor: [],
    };
    const places = ['/?', '/acme?', '/acme/docs?', '/acme/drafts?', `${PLUGINS}?`, '/acme/drafts/zzdraftname?'];
    places.push(...Object.values(hidden).map((id) => `/?for=${id}&`));
    for (const [persona, expected] of Object.entries(mayRead)) {
      await viewAs(persona);
      const told = new Set();
      const note = ({ status, text, location }) => {
        expect(status).toBeLessThan(500);
        for (const [, word] of `${text} ${location}`.matchAll(/zz([a-z]+?)(?:name|title|body)/g)) told.add(word);
      };
      for (const place of places) {
        for (const view of viewNames()) {
          const path = `${place}view=${view}&q=common`;
          note(await request(path));
          if (view === 'history') for (const at of [2, 3, 4, 5]) note(await request(`${path}&at=${at}`));
          // Those who may see all would change all.
          if (expected.length < 4 && !['as', 'forget', 'delete', 'move'].includes(view))
            note(await post(`${path}&id=${hidden.deleted}`));
        }
      }
      expect([persona, [...told].sort()]).toEqual([persona, expected]);
    }
  });

  test.each(['visitor', 'customer', 'editor'])("refuses the posts of another tenant's %s", async (job) => {
    await post(`${PLUGINS}?view=edit`, { ...valid, audience: 'everyone' });
    const [ids, deleted] = [await idOf(PLUGINS), await idOf(COPIES)];
    await post(`${COPIES}?view=delete`);
    await post(`${PLUGINS}?view=move`);
    const before = await get('/acme?view=changes');
    await viewAs(`${job}:${carnival}`);
    for (const path of ['/', '/acme', '/acme/docs', PLUGINS]) {
      for (const view of viewNames().filter((name) => name !== 'as' && name !== 'forget')) {
        const { status } = await post(`${path}?view=${view}&from=published&at=1&id=${deleted}`, {
          ...valid,
          name: 'x',
          mode: 'move',
          ids,
        });
        expect(`${path} ${view} ${status}`).toMatch(/ 40[34]$/);
      }
    }
    expect((await post('/carnival/drafts?view=paste')).status).toBe(403);
    await viewAs('administrator');
    expect((await get('/acme?view=changes')).match(/<time/g)).toEqual(before.match(/<time/g));
  });
});
