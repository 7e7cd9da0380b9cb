// What happens between the showing of a page and its post: other tabs, other people, and second clicks.
import { get, hiddenIn, idOf, linkIn, listed, listedIn, messageAfter, paste } from './testing/site.js';
import { post, press, request, start, valid } from './testing/site.js';

const WELCOME = '/acme/docs/welcome';
const DOCS = [WELCOME, '/acme/docs/plugins', '/acme/docs/copies'];
const navigate = (path) => request(path, { headers: { 'sec-fetch-mode': 'navigate' } });
const addPage = (name) => post('/acme/drafts?view=add-page', { ...valid, name });

beforeEach(start);

describe('a stale form', () => {
  test.each([
    [`${WELCOME}?view=link`, 'Save', async () => [{ next: '' }, { next: await idOf('/acme/docs/copies') }]],
    ['/acme?view=settings', 'Save', async () => [{ features: 'theme' }, { features: 'search' }]],
    [`${WELCOME}?view=sharing`, 'Save', async () => [{ private: 'on' }, { 'role:everyone': 'web.reader' }]],
    ['/acme/drafts?view=rename', 'Rename', async () => [{ name: 'theirs' }, { name: 'mine' }]],
  ])('%s warns, keeps what was chosen, and saves when it is sent again', async (path, label, choices) => {
    const [theirs, mine] = await choices();
    const [older, newer] = [await get(path), await get(path)];
    const reopen = async () => hiddenIn(await get(`${path}&for=${hiddenIn(older).for}`)).revision;
    expect((await press(newer, label, theirs)).status).toBe(303);
    const revision = await reopen();

    const stale = await press(older, label, mine);
    expect(stale).toMatchObject({ status: 409, text: expect.stringContaining('changed after you opened') });
    expect(stale.text).toMatch(new RegExp(`value="${Object.values(mine)[0]}"\\s*(selected|checked|/>)`));
    expect(await reopen()).toBe(revision);
    expect((await press(stale.text, label, mine)).status).toBe(303);
    expect(await reopen()).not.toBe(revision);
  });

  test('stays stale when a browser fetches it again, as on Back', async () => {
    const { location } = await navigate(`${WELCOME}?view=edit`);
    await post(`${WELCOME}?view=edit`, { ...valid, body: 'Theirs' });
    const again = await navigate(location);
    expect((await press(again.text, 'Save', { ...valid, body: 'Mine' })).status).toBe(409);
    expect(await get(WELCOME)).toContain('Theirs');
  });
});

describe('every post names its item', () => {
  test.each([
    ['Submit', async () => expect(await get('/acme/docs/hello')).toContain('In review')],
    ['Duplicate', async () => expect(await listed('/acme/docs')).toContain('/acme/docs/hello-2')],
    ['Move', async () => expect(await get('/acme')).toContain('Ready to move: “Welcome”')],
  ])('%s acts on it, although another has taken its name', async (label, expectEffect) => {
    const page = await get(WELCOME);
    await post(`${WELCOME}?view=rename`, { name: 'hello' });
    await post('/acme/docs?view=add-page', { ...valid, name: 'welcome' });
    await press(page, label);
    await expectEffect();
    expect(await get(WELCOME)).toContain('Workflow: <span class="tag">Draft');
  });

  test('no form of any view lacks the name', async () => {
    await post('/acme/docs/copies?view=delete');
    await post(`${WELCOME}?view=edit`, valid);
    await post(`${WELCOME}?view=move`);
    const views = ['', 'edit', 'link', 'rename', 'delete', 'sharing', 'history&at=1'];
    const others = ['/', '/acme/docs', '/acme?view=trash', '/acme?view=settings', '/acme?view=add-page'];
    for (const path of [...views.map((view) => `${WELCOME}?view=${view}`), ...others]) {
      const actions = (await get(path)).match(/action="[^"]*"/g);
      expect(actions.filter((action) => !action.includes('for='))).toEqual([]);
    }
  });

  test('a form is saved after its folder was renamed', async () => {
    const form = await get(`${WELCOME}?view=edit`);
    await post('/acme/docs?view=rename', { name: 'papers' });
    expect((await press(form, 'Save', valid)).location).toBe('/acme/papers/welcome');
    expect(await get('/acme/papers/welcome')).toContain('New text');
  });

  test('Paste takes what its bar shows, and leaves a newer selection in the clipboard', async () => {
    await post('/acme/docs?view=select', { mode: 'copy', ids: await idOf(WELCOME) });
    const firstTab = await get('/acme/drafts');
    await post('/acme/docs?view=select', { mode: 'move', ids: await idOf('/acme/docs/plugins') });
    await press(firstTab, 'Paste here');
    expect([await listed('/acme/drafts'), await listed('/acme/docs')]).toEqual([['/acme/drafts/welcome'], DOCS]);
    expect(await get('/acme')).toContain('Ready to move: “Switch a plugin”');
  });
});

test('a screen to type in has no other button', async () => {
  await post(`${WELCOME}?view=move`);
  for (const path of [`${WELCOME}?view=edit`, `${WELCOME}?view=rename`, '/acme?view=add-page']) {
    expect((await get(path)).match(/<button|class="button"/g)).toHaveLength(1);
  }
  expect((await post(`${WELCOME}?view=edit`, { title: '' })).text.match(/<button|class="button"/g)).toHaveLength(1);
});

describe('a double click', () => {
  test.each([
    ['Duplicate', WELCOME, {}, [...DOCS, '/acme/docs/welcome-2']],
    ['Paste here', '/acme/docs', {}, [...DOCS, '/acme/docs/drafts']],
    ['Add', '/acme/docs?view=add-page', { ...valid, name: 'new' }, [...DOCS, '/acme/docs/new']],
    ['Move to the trash', `${WELCOME}?view=delete`, {}, DOCS.slice(1)],
    ['Move Welcome down', '/acme/docs', {}, [DOCS[1], DOCS[0], DOCS[2]]],
  ])('on %s acts once', async (label, path, fields, after) => {
    await post('/acme?view=select', { mode: 'copy', ids: await idOf('/acme/drafts') });
    const page = await get(path);
    const answers = await Promise.all([press(page, label, fields), press(page, label, fields)]);
    answers.push(await press(page, label, fields));
    expect(answers.map(({ status, location }) => [status, location])).toEqual(
      Array(3).fill([303, answers[0].location]),
    );
    expect(await listed('/acme/docs')).toEqual(after);
  });

  test('is not a click on the page shown anew', async () => {
    for (let clicks = 0; clicks < 2; clicks++) await press(await get(WELCOME), 'Duplicate');
    expect(await listed('/acme/docs')).toHaveLength(5);
  });
});

describe('names', () => {
  test('a paste onto one that is taken says so', async () => {
    const message = await messageAfter(await paste('move', [WELCOME, '/acme/docs/plugins'], '/carnival/docs'));
    expect(message).toBe('The name “welcome” is taken, so it has the name “welcome-2”. 1 more got a number too.');
    expect(await get('/carnival/docs')).not.toContain('is taken');
  });

  test('the copy of a long one is one that its form accepts', async () => {
    const { location } = await addPage('🎈'.repeat(80));
    for (const ending of ['-2', '-3']) {
      const copy = await post(`${location}?view=duplicate`);
      const name = '🎈'.repeat(78) + ending;
      expect(decodeURIComponent(copy.location)).toBe(`/acme/drafts/${name}`);
      expect((await post(`${copy.location}?view=rename`, { name })).status).toBe(303);
    }
  });

  test.each(['cafe\u0301 x', 'caf\u00e9\u200b x', '\u2060caf\u00e9 x', 'caf\u00e9\u00a0x', 'caf\u00ad\u00e9  x'])(
    '%j, which looks like another, is refused, or gets a number',
    async (name) => {
      await addPage('caf\u00e9 x');
      expect((await addPage(name)).text).toContain('a name that looks like this one');
      const { location } = await post('/acme/docs?view=add-page', { ...valid, name });
      expect(await messageAfter(await paste('move', [location], '/acme/drafts'))).toContain(`“${name}-2”`);
    },
  );

  test('one that cannot be seen is refused', async () => {
    for (const name of ['\u200b', '.\u200b']) expect((await addPage(name)).status).toBe(422);
  });
});

test('an item that crosses the end of a page stays in sight, and a listing has a count and a way back', async () => {
  for (let name = 0; name <= 50; name++) await addPage(name);
  const first = await get('/acme/drafts');
  expect(first).toContain('50 of 51 items');
  const second = await get((await post('/acme/drafts/49?view=down')).location);
  expect(listedIn(second)).toEqual(['/acme/drafts/49']);
  expect(await listed(linkIn(second, 'Show the previous ones'))).toHaveLength(50);
  expect((await listed((await press(second, 'Move Changed up')).location)).at(-1)).toBe('/acme/drafts/49');
  expect(await listed('/acme/drafts?after=50')).toEqual(['/acme/drafts/50']);
});

test('no page is cached', async () => {
  for (const path of ['/', `${WELCOME}?view=edit`, '/nothing']) {
    expect((await request(path)).headers.get('cache-control')).toBe('no-store');
  }
});

test('a request for another host is refused', async () => {
  for (const host of ['elsewhere.example', '127.0.0.1.elsewhere.example:3000', 'localhost@elsewhere.example']) {
    expect((await request('/', { headers: { host } })).status).toBe(403);
  }
  expect((await request('/', { headers: { host: '127.0.0.1:3000' } })).status).toBe(200);
});
