import { get, linkIn, listed, listedIn, paste, post, request, start, valid, viewAs } from '../testing/site.js';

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

test('a duplicated tenant finds its own pages, and what is deleted is not found', async () => {
  await post('/acme?view=duplicate');
  await post('/acme/docs?view=delete');
  expect([await find('acme', 'anvil'), await find('acme-2', 'anvil')]).toEqual([[], ['/acme-2/docs/welcome']]);
});

test('it knows what changed while it was off', async () => {
  await post('/acme?view=settings');
  expect((await request('/acme?view=search')).status).toBe(404);
  await post('/acme/docs/welcome?view=delete');
  await write('/acme/docs/copies', 'The other anvil');
  await post('/acme?view=settings', { features: 'search' });
  expect(await find('acme', 'anvil')).toEqual(['/acme/docs/copies']);
});

test('a query is words, in any case and with or without accents', async () => {
  await write('/acme/docs/copies', 'İzmir, Αθήνα: Crème brûlée, don’t! 100% a_b Straße Café\0');
  const queries = [
    'izmir',
    'ΑΘΗΝΑ',
    'creme',
    "don't",
    '"creme brulee"',
    '“izmir”',
    'STRASSE',
    'CAFE\u0301',
    'a_b 100%',
  ];
  for (const q of [...queries, 'café\0', 'bru']) expect([q, await find('acme', q)]).toEqual([q, ['/acme/docs/copies']]);
  for (const q of ['%', '*', 'izmir OR anvil', ' ']) expect([q, await find('acme', q)]).toEqual([q, []]);
  expect(await get(`/acme?view=search&q=${'x'.repeat(201)}`)).toMatch(/value="x{201}"[^]*id="q-error">[^<]*200/);
});

test('every result can be reached, and they are counted by workflow state', async () => {
  for (let name = 0; name < 52; name++)
    await post('/acme/drafts?view=add-page', { ...valid, name, audience: 'everyone', body: 'Anvils' });
  for (const from of ['draft', 'review']) await post(`/acme/drafts/7?view=workflow&from=${from}`);
  const first = await get('/acme?view=search&q=anvil');
  const second = await get(linkIn(first, 'Show the next ones'));
  expect(first).toContain('53 found');
  expect(new Set([...listedIn(first), ...listedIn(second)]).size).toBe(53);
  expect([linkIn(second, 'Show the next ones'), linkIn(second, 'Back to the start')]).toEqual([
    undefined,
    '/acme?view=search&q=anvil',
  ]);
  expect(await listed(linkIn(first, 'Published (1)'))).toEqual(['/acme/drafts/7']);
  expect(await get(linkIn(first, 'Draft (52)'))).toContain('52 found');
  expect(await listed('/acme?view=search&q=anvil&after=nonsense')).toEqual(listedIn(first));

  await viewAs('visitor');
  const seen = await get('/acme?view=search&q=anvil');
  expect(seen).toMatch(/Published \(1\)[^]*1 found/);
  expect(seen).not.toContain('Draft (');
});
