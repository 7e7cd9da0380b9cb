import { get, idOf, linkIn, listed, messageAfter, paste, post, press, request } from './testing/site.js';
import { start, valid, viewAs } from './testing/site.js';

const WELCOME = '/acme/docs/welcome';
const PLUGINS = '/acme/docs/plugins';
const write = (path, body, more = {}) => post(`${path}?view=edit`, { ...valid, body, ...more });
const rowsOf = (page) =>
  [...page.matchAll(/<li>([^]*?)<\/li>/g)].map(([, row]) =>
    row
      .replace(/<[^>]*>/g, '')
      .replace(/\s+/g, ' ')
      .trim(),
  );

beforeEach(start);

describe('the history', () => {
  test('says who changed what, shows what differs, and has a way back', async () => {
    await write(WELCOME, 'An old anvil');
    await viewAs(`editor:${await idOf('/acme')}`);
    await write(WELCOME, 'A new anvil');
    const list = await get(`${WELCOME}?view=history`);
    expect(rowsOf(list)).toEqual([
      expect.stringMatching(/^Revision 3 .* UTC, by an editor of Acme: Text$/),
      expect.stringMatching(/^Revision 2 .* by an administrator: /),
      expect.stringMatching(/^Revision 1/),
    ]);
    expect(await get(linkIn(list, 'Revision 3'))).toContain(
      '<del>An</del><ins>A</ins> <del>old</del><ins>new</ins> anvil',
    );

    const back = await press(await get(linkIn(list, 'Revision 1')), 'Go back to this revision');
    expect(await get(back.location)).toMatch(/as it was in revision 1[^]*This is Acme/);
    expect(await listed('/acme?view=search&q=anvil')).toEqual([]);
    expect(rowsOf(await get(`${WELCOME}?view=history`))).toHaveLength(4);
  });

  test('going back to a page for customers hides it again, and leaves it published', async () => {
    await write(PLUGINS, 'For customers');
    await write(PLUGINS, 'For all', { audience: 'everyone' });
    await post(`${PLUGINS}?view=history&at=2`);
    expect(await get(PLUGINS)).toContain('class="tag">Published');
    await viewAs('visitor');
    expect((await request(PLUGINS)).status).toBe(404);
  });

  test('going back does not undo a change that it has not shown', async () => {
    await write(WELCOME, 'Second');
    const page = await get(`${WELCOME}?view=history&at=1`);
    await write(WELCOME, 'Third');
    expect((await press(page, 'Go back to this revision')).status).toBe(409);
    expect(await get(WELCOME)).toContain('Third');
    expect((await request(`${WELCOME}?view=history&at=9`)).status).toBe(404);
  });

  test('a long one comes in parts, and long texts that differ throughout are shown whole', async () => {
    for (let edit = 0; edit < 50; edit++) await write(WELCOME, `Edit ${edit}`);
    for (const word of ['one ', 'two ']) await write(WELCOME, word.repeat(5000));
    expect(rowsOf(await get(linkIn(await get(`${WELCOME}?view=history`), 'Show the next ones')))).toHaveLength(3);
    expect(await get(`${WELCOME}?view=history&at=53`)).toContain(`<del>${'one '.repeat(5000)}</del>`);
  });
});

describe('the trash', () => {
  test('Undo brings a deleted page back, with the links to it', async () => {
    const after = await get((await post(`${PLUGINS}?view=delete`)).location);
    expect(after).toContain('“Switch a plugin” is in the trash.');
    expect((await press(after, 'Undo')).location).toBe(PLUGINS);
    expect(await get(WELCOME)).toContain(`Read next: <a href="${PLUGINS}"`);
    expect(await get('/acme?view=trash')).toContain('The trash is empty');
  });

  test("it is each tenant's own, and a name that was taken since gets a number", async () => {
    await post(`${WELCOME}?view=delete`);
    await post(`${PLUGINS}?view=rename`, { name: 'welcome' });
    expect(await get('/carnival?view=trash')).toContain('The trash is empty');
    const trash = await get('/acme?view=trash');
    expect(rowsOf(trash)).toEqual([expect.stringMatching(/^Welcome \/acme\/docs\/welcome .* by an administrator/)]);
    expect(await messageAfter(await press(trash, 'Put back'))).toBe('It is back, with the name “welcome-2”.');
  });

  test('what has lost its folder too comes back into the tenant', async () => {
    const id = await idOf(WELCOME);
    await post(`${WELCOME}?view=delete`);
    await post('/acme/docs?view=delete');
    expect((await post(`/acme?view=untrash&id=${id}`)).location).toBe('/acme/welcome');
  });

  test("a tenant goes into the root's, and comes back with its plugins", async () => {
    await post('/carnival?view=delete');
    await press(await get('/?view=trash'), 'Put back');
    expect(await get('/carnival/docs/welcome')).toContain('confetti');
  });

  test('what is deleted for good cannot come back', async () => {
    const after = await get((await post(`${WELCOME}?view=delete`)).location);
    await press(await get('/acme?view=trash'), 'Delete for good');
    expect(await messageAfter(await press(after, 'Undo'))).toMatch(/^That is not in the trash/);
  });
});

test("recent changes are a tenant's own, the latest first, also after it was renamed", async () => {
  await write(WELCOME, 'Edited', { title: 'Hello' });
  await write('/carnival/docs/welcome', 'Elsewhere', { title: 'Confidential' });
  await post('/acme/docs?view=sharing', { private: 'on' });
  await paste('move', [PLUGINS], '/acme/drafts');
  await post('/acme/docs/copies?view=delete');
  await post('/acme?view=rename', { name: 'firm' });
  const page = await get('/firm?view=changes');
  expect(
    rowsOf(page)
      .slice(0, 5)
      .map((row) => row.replace(/ \d{4}-.*/, '')),
  ).toEqual([
    'Acme was moved or renamed',
    'Copy pages that are linked was put into the trash',
    'Switch a plugin was moved or renamed',
    'Documents was changed: Sharing',
    expect.stringMatching(/^Hello was changed: .*Title/),
  ]);
  expect(page).not.toContain('Confidential');
});
