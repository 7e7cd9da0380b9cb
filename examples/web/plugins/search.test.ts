import { getUtility } from 'adaptree/component';
import { IStore } from '../contracts.js';
import { get, listed, paste, post, request, start, valid } from '../testing/site.js';

const find = async (tenant, q) => (await listed(`/${tenant}?${new URLSearchParams({ view: 'search', q })}`)).sort();
const write = (path, body) => post(`${path}?view=edit`, { ...valid, body });

beforeEach(async () => {
  await start();
  await write('/acme/docs/welcome', 'An anvil');
});

test('it follows edits and additions, within one tenant', async () => {
  expect([await find('acme', 'anvil'), await find('carnival', 'anvil')]).toEqual([['/acme/docs/welcome'], []]);
  await write('/acme/docs/welcome', 'A rocket');
  await post('/?view=add-tenant', { name: 'new', title: 'New' });
  await post('/new?view=add-page', { ...valid, name: 'tools', body: 'Another anvil' });
  expect([await find('acme', 'anvil'), await find('new', 'anvil')]).toEqual([[], ['/new/tools']]);
});

test('it follows renaming, of a tenant too', async () => {
  await post('/acme/docs/welcome?view=rename', { name: 'forge' });
  await post('/acme?view=rename', { name: 'firm' });
  expect(await find('firm', 'anvil forge')).toEqual(['/firm/docs/forge']);
});

test('it follows a folder that is moved or copied to another tenant', async () => {
  await paste('move', ['/acme/docs'], '/carnival/drafts');
  expect(await get('/acme?view=search&q=anvil')).toContain('0 found');
  await paste('copy', ['/carnival/drafts'], '/acme');
  expect(await find('acme', 'anvil')).toEqual(['/acme/drafts-2/docs/welcome']);
  expect(await find('carnival', 'anvil')).toEqual(['/carnival/drafts/docs/welcome']);
});

test('a duplicated tenant finds its own pages, and what is deleted leaves no row', async () => {
  await post('/acme?view=duplicate');
  await post('/acme/docs?view=delete');
  expect([await find('acme', 'anvil'), await find('acme-2', 'anvil')]).toEqual([[], ['/acme-2/docs/welcome']]);
  for (const tenant of await listed('/')) await post(`${tenant}?view=delete`);
  expect(await getUtility(IStore).read((tx) => tx.query('SELECT id FROM search_words'))).toEqual([]);
});

test('it knows what changed while it was off', async () => {
  await post('/acme?view=settings');
  expect((await request('/acme?view=search')).status).toBe(404);
  await post('/acme/docs/welcome?view=delete');
  await write('/acme/docs/copies', 'The other anvil');
  await post('/acme?view=settings', { features: 'search' });
  expect(await find('acme', 'anvil')).toEqual(['/acme/docs/copies']);
});

test('a query is text, in any case', async () => {
  await write('/acme/docs/copies', "100% a_b \\ it's! Straße Café\0");
  for (const q of ['%', '_', '\\', "'s!", 'STRASSE', 'CAFE\u0301', 'a_b 100%', 'café\0']) {
    expect([q, await find('acme', q)]).toEqual([q, ['/acme/docs/copies']]);
  }
  for (const q of ['a_vil', 'a%l', ' ']) expect(await find('acme', q)).toEqual([]);
  expect(await get(`/acme?view=search&q=${'x'.repeat(201)}`)).toMatch(/value="x{201}"[^]*id="q-error">[^<]*200/);
});
