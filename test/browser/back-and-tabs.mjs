// What only a browser does: it goes Back, has several tabs with one cookie jar, and sends a click twice.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startSite } from './tabs.mjs';

const WELCOME = '/acme/docs/welcome';

test('old typing that comes Back does not overwrite a newer edit', async (t) => {
  const site = await startSite(t);
  const mine = await site.visit(WELCOME);
  await mine.press('Edit');
  await mine.fill({ Text: 'Mine' });
  const theirs = await site.visit(`${WELCOME}?view=edit`);
  await theirs.fill({ Text: 'Theirs' });
  await theirs.press('Save');

  await mine.press('Documents');
  await mine.page.goBack();
  assert.equal(await mine.input('Text').inputValue(), 'Mine');
  await mine.press('Save');
  assert.match(await mine.text('[role=alert]'), /changed after you opened/);
  await theirs.open(WELCOME);
  assert.equal(await theirs.text('main .text'), 'Theirs');
});

test('Back shows the look that the tenant has now', async (t) => {
  const tab = await (await startSite(t)).visit(WELCOME);
  await tab.press('Settings');
  await tab.tick('Festive theme');
  await tab.press('Save');
  await tab.page.goBack();
  await tab.page.goBack();
  assert.deepEqual([tab.path(), await tab.page.locator('body').getAttribute('class')], [WELCOME, 'festive']);
});

test('settings in an older tab warn', async (t) => {
  const site = await startSite(t);
  const [older, newer] = [await site.visit('/acme?view=settings'), await site.visit('/acme?view=settings')];
  await newer.tick('Festive theme');
  await newer.press('Save');
  await older.press('Save');
  assert.match(await older.text('[role=alert]'), /changed after you opened/);
});

test('each tab pastes what its bar shows', async (t) => {
  const site = await startSite(t);
  const [first, second] = [await site.visit('/acme/docs'), await site.visit('/acme/docs')];
  await first.tick('Select Welcome');
  await first.press('Copy', 'Acme', 'Drafts');
  await second.tick('Select Switch a plugin');
  await second.press('Copy');
  await first.press('Paste here');
  assert.deepEqual(await first.names(), ['welcome']);
});

test('a double click makes one copy', async (t) => {
  const tab = await (await startSite(t)).visit(WELCOME);
  await tab.navigate(tab.page.getByRole('button', { name: 'Duplicate' }).dblclick());
  await tab.open('/acme/docs');
  assert.deepEqual(await tab.names(), ['welcome', 'plugins', 'copies', 'welcome-2']);
});
