// The showcase as a visitor uses it.
import assert from 'node:assert/strict';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { root } from '../../scripts/run.mjs';
import { startSite } from './tabs.mjs';

test('an imported page is edited and duplicated, and is there after a restart', async (t) => {
  const released = join(root, 'examples/web/fixtures/content.json');
  const site = await startSite(t, (data) => copyFileSync(released, join(data, 'content.json')));
  const tab = await site.visit('/');
  const title = '<b>Bold</b> & "new"';

  await tab.press('carnival', 'Documents', 'Welcome', 'Edit');
  await tab.fill({ Title: title, Text: '\nBelow an empty line', 'Minutes to read': '90' });
  await tab.input('Audience').selectOption('customers');
  await tab.press('Save');
  assert.match(await tab.text('#minutes + [role=alert]'), /60/);
  await tab.fill({ 'Minutes to read': '9' });
  await tab.press('Save', 'Duplicate', 'Documents', 'Duplicate');
  assert.equal(tab.path(), '/carnival/docs-2');

  await site.restart();
  await tab.open('/carnival/docs-2/welcome-2');
  assert.equal(await tab.text('h1'), title);
  assert.equal(await tab.text('main .text'), '🎉 \nBelow an empty line 🎉');
  await tab.press('Edit');
  const values = ['Title', 'Text', 'Audience', 'Minutes to read'].map((label) => tab.input(label).inputValue());
  assert.deepEqual(await Promise.all(values), [title, '\nBelow an empty line', 'customers', '9']);
});

test('content with odd names is added, renamed, reordered, moved, found and deleted', async (t) => {
  const tab = await (await startSite(t)).visit('/');
  await tab.press('Add tenant');
  await tab.fill({ Name: '%2F?', Title: 'Odd' });
  await tab.press('Add');
  for (const name of ['<script>', 'a/b', '__attrs__']) {
    await tab.press('Add page');
    await tab.fill({ Name: name, Title: name, Text: `<script>document.write('${name}')</script>` });
    await tab.press('Add');
    assert.equal(await tab.text('main .text'), `<script>document.write('${name}')</script>`);
    await tab.press('Odd');
  }

  await tab.press('Move __attrs__ up', 'Move <script> down');
  assert.deepEqual(await tab.names(), ['__attrs__', '<script>', 'a/b']);

  await tab.press('a/b', 'Rename');
  for (const [name, reason] of [
    ['..', /meaning/],
    ['__attrs__', /already/],
    ['x'.repeat(5000), /80/],
  ]) {
    await tab.fill({ Name: name });
    await tab.press('Rename');
    assert.match(await tab.text('#name + [role=alert]'), reason);
    assert.equal(await tab.input('Name').inputValue(), name);
  }
  await tab.fill({ Name: '../c' });
  await tab.press('Rename');
  assert.equal(tab.path(), '/%252F%3F/..%2Fc');

  await tab.press('Move', 'Tenants', 'Acme', 'Drafts', 'Move here', 'Search');
  await tab.fill({ 'Words to find': '<script>' });
  await tab.press('Find');
  assert.deepEqual(await tab.names(), ['/acme/drafts/..%2Fc']);

  await tab.press('Tenants', 'Odd', '__attrs__', 'Delete', 'Move to the trash');
  assert.deepEqual(await tab.names(), ['<script>']);
  await tab.press('Undo', 'Odd');
  assert.deepEqual(await tab.names(), ['<script>', '__attrs__']);
});

test('a selection is pasted, and its links follow', async (t) => {
  const tab = await (await startSite(t)).visit('/acme/docs/welcome');
  await tab.press('Link');
  await tab.input('Read next').selectOption({ label: 'Copy pages that are linked (copies)' });
  await tab.press('Save', 'Documents', 'Copy');
  assert.match(await tab.text('[role=alert]'), /First tick/);

  await tab.tick('Select Welcome', 'Select Copy pages');
  await tab.press('Copy', 'Tenants', 'Carnival', 'Drafts', 'Paste here', 'Welcome', 'Copy pages that are linked');
  assert.equal(tab.path(), '/carnival/drafts/copies');
  await tab.press('Welcome');
  assert.equal(tab.path(), '/carnival/drafts/welcome');

  await tab.press('Drafts');
  await tab.tick('Select Welcome');
  await tab.press('Cut', 'Clear');
  assert.deepEqual([await tab.texts('.clipboard'), await tab.names()], [[], ['welcome', 'copies']]);
});

test('a stale form says so, and keeps what was typed', async (t) => {
  const site = await startSite(t);
  const mine = await site.visit('/acme/docs/welcome?view=edit');
  const theirs = await site.visit('/acme/docs/welcome?view=edit');
  await theirs.fill({ Text: 'Theirs' });
  await theirs.press('Save');
  await mine.fill({ Text: '</textarea> Mine' });
  await mine.press('Save');
  assert.match(await mine.text('[role=alert]'), /changed after you opened/);
  await mine.page.getByText('What is saved now').click();
  assert.ok((await mine.texts('.saved dd')).includes('Theirs'));
  await mine.press('Save');
  assert.equal(await mine.text('main .text'), '</textarea> Mine');
});

test("a tenant's plugins are switched, and the panel says who is at work", async (t) => {
  const tab = await (await startSite(t)).visit('/acme/docs/welcome');
  const look = () => tab.page.locator('body').evaluate((body) => globalThis.getComputedStyle(body).backgroundColor);
  const plain = await look();
  await tab.press('Submit', 'Publish');
  assert.equal(await tab.text('.state .tag'), 'Published');
  assert.deepEqual(await tab.texts('.why > dl strong'), ['display', 'workflow']);

  await tab.press('Settings');
  await tab.tick('Festive theme', 'Workflow', 'Search');
  await tab.press('Save', 'Documents', 'Welcome');
  assert.notEqual(await look(), plain);
  assert.deepEqual((await tab.texts('.toolbar > *')).slice(-5), [
    'Sharing',
    'Poster',
    'Recent changes',
    'Trash',
    'Settings',
  ]);
  assert.deepEqual(await tab.texts('.why > dl strong'), ['display', 'theme']);
  assert.deepEqual(await tab.texts('.sites code'), ['site /acme', 'global']);
  await tab.page.getByText('All that explainAdapter says').click();
  assert.match(await tab.text('.why pre'), /IView/);
  await tab.press('Poster');
  assert.match(await tab.text('.poster'), /This is Acme/);
  assert.match(await tab.text('footer'), /confetti.*no login/);
});

test('the keyboard is enough', async (t) => {
  const tab = await (await startSite(t)).visit('/acme/docs');
  const { keyboard } = tab.page;
  const focused = () => tab.page.locator(':focus');
  async function tabTo(label) {
    for (let presses = 0; presses < 40; presses++) {
      await keyboard.press('Tab');
      if (((await focused().getAttribute('aria-label')) ?? (await focused().innerText())) === label) return;
    }
    assert.fail(`The Tab key does not reach ${label}.`);
  }

  await tabTo('Move Welcome down');
  await tab.navigate(keyboard.press('Enter'));
  assert.equal(await focused().getAttribute('aria-label'), 'Move Welcome down');
  await tab.navigate(keyboard.press('Enter'));
  assert.deepEqual(await tab.names(), ['plugins', 'copies', 'welcome']);

  await tab.open('/acme/docs?view=edit');
  await tabTo('Skip to the content');
  for (const key of ['Enter', 'Tab', 'Backspace']) await keyboard.press(key);
  await tab.navigate(keyboard.press('Enter'));
  assert.equal(await focused().getAttribute('aria-describedby'), 'title-error');
  await keyboard.type('Papers');
  await tab.navigate(keyboard.press('Enter'));
  assert.equal(await tab.text('h1'), 'Papers');
});

test('a visitor sees a draft once it is published, and an edit can be taken back', async (t) => {
  const tab = await (await startSite(t)).visit('/acme/docs/welcome');
  await tab.viewAs('a visitor');
  assert.deepEqual([tab.path(), await tab.names()], ['/acme/docs', ['plugins']]);
  await tab.viewAs('an editor of Acme');
  await tab.press('Welcome', 'Submit', 'Publish', 'Edit');
  await tab.fill({ Title: 'Hello' });
  await tab.press('Save', 'History', 'Revision 3');
  assert.deepEqual((await tab.texts('.differences ins')).at(-1), 'Welcome');
  await tab.press('Go back to this revision');
  await tab.viewAs('a visitor');
  assert.deepEqual([await tab.text('h1'), await tab.texts('.toolbar > *')], ['Welcome', ['Search']]);
});

for (const width of [320, 375]) {
  test(`every page fits ${width} pixels, also with long words, and every input has a label`, async (t) => {
    const tab = await (await startSite(t)).visit('/carnival?view=edit');
    const long = 'W'.repeat(80);
    await tab.page.setViewportSize({ width, height: 600 });
    await tab.fill({ Title: long });
    await tab.press('Save', 'Documents', 'Add page');
    await tab.fill({ Name: long, Title: long, Text: long.repeat(100) });
    await tab.press('Add', 'Duplicate', 'Delete', 'Move to the trash');
    await tab.open(`/carnival/docs/${long}?view=edit`);
    await tab.fill({ Text: long });
    await tab.press('Save', 'Move');

    const ofThePage = [
      '',
      'edit',
      'link',
      'rename',
      'delete',
      'poster',
      'search&q=w',
      'sharing',
      'history',
      'history&at=1',
    ];
    const paths = [
      ...['/', '/nothing', '/carnival/docs'],
      ...['settings', 'trash', 'changes'].map((view) => `/carnival?view=${view}`),
      ...ofThePage.map((view) => `/carnival/docs/${long}?view=${view}`),
    ];
    for (const path of paths) {
      await tab.open(path);
      const found = await tab.page.locator('html').evaluate((html) => ({
        width: html.scrollWidth,
        cramped: [...html.querySelectorAll('.listing li > div')].filter(
          (text) => text.clientWidth < 0.6 * html.clientWidth,
        ).length,
        unlabelled: [...html.querySelectorAll('input:not([type=hidden]), textarea, select')]
          .filter((input) => input.labels.length === 0 && !input.ariaLabel)
          .map((input) => input.name),
      }));
      assert.deepEqual({ path, ...found }, { path, width, cramped: 0, unlabelled: [] });
    }
  });
}
