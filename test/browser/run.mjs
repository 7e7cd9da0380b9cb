// npm run test:browser. Needs Chromium on the PATH, or its path in CHROMIUM.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { after, before, test } from 'node:test';
import { buildSync } from 'esbuild';
import { chromium } from 'playwright-core';
import { root } from '../../scripts/run.mjs';

const names = ['chromium', 'chromium-browser', 'google-chrome'];
const onPath = process.env.PATH.split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));
const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
let browser;

before(async () => {
  assert.ok(executablePath, 'Install Chromium, or set CHROMIUM to its path.');
  browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
});
after(() => browser?.close());

async function startSite(t, DATA_DIR) {
  const env = { ...process.env, PORT: '0', DATA_DIR };
  const server = spawn(process.execPath, ['examples/dist/web/main.js'], {
    cwd: root,
    env,
    stdio: ['ignore', 'pipe', 2],
  });
  t.after(() => server.kill());
  const [line] = await once(server.stdout, 'data', { signal: AbortSignal.timeout(20_000) });
  return { url: /http:\S+/.exec(line)[0], stop: () => server.kill() && once(server, 'exit') };
}

test('a page is edited and duplicated, and is there after a restart', async (t) => {
  const data = mkdtempSync(join(tmpdir(), 'adaptree-browser-'));
  t.after(() => rmSync(data, { recursive: true }));
  const site = await startSite(t, data);
  const page = await browser.newPage();
  const title = '<b>Bold</b> & "new"';

  await page.goto(site.url);
  for (const name of ['carnival', 'Documents', 'Welcome', 'Edit']) await page.getByRole('link', { name }).click();
  await page.getByLabel('Title').fill(title);
  await page.getByLabel('Minutes to read').fill('90');
  await page.getByLabel('Audience').selectOption('customers');
  await page.getByRole('button', { name: 'Save' }).click();
  assert.match(await page.locator('#minutes + [role=alert]').innerText(), /60/);
  await page.getByLabel('Minutes to read').fill('9');
  await page.getByRole('button', { name: 'Save' }).click();
  await page.waitForURL('**/welcome');

  await page.getByRole('button', { name: 'Duplicate' }).click();
  await page.waitForURL('**/docs/welcome-2');
  await page.getByRole('link', { name: 'Documents' }).click();
  await page.getByRole('button', { name: 'Duplicate' }).click();
  await page.waitForURL('**/docs-2');

  await site.stop();
  await page.goto(`${(await startSite(t, data)).url}carnival/docs-2/welcome-2`);
  assert.equal(await page.locator('h1').innerText(), title);
  assert.match(await page.locator('main').innerText(), /^🎉/);
  await page.getByRole('link', { name: 'Edit' }).click();
  const values = ['Title', 'Audience', 'Minutes to read'].map((label) => page.getByLabel(label).inputValue());
  assert.deepEqual(await Promise.all(values), [title, 'customers', '9']);
});

test('a minified bundle of the core and schema runs where eval is forbidden', async (t) => {
  const entryPoints = [join(root, 'test/browser/page.ts')];
  const { outputFiles } = buildSync({ entryPoints, bundle: true, minify: true, write: false, tsconfigRaw: {} });
  const server = createServer((request, response) => {
    const isScript = request.url === '/page.js';
    response.setHeader('Content-Security-Policy', "default-src 'self'");
    response.setHeader('Content-Type', `text/${isScript ? 'javascript' : 'html'}; charset=utf-8`);
    response.end(isScript ? outputFiles[0].text : '<body><script src="/page.js"></script>');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => server.close().closeAllConnections());

  const page = await browser.newPage();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  assert.deepEqual(errors, []);
  assert.deepEqual(await page.evaluate(() => globalThis.results), {
    evalError: 'EvalError',
    path: '/order',
    copied: ['0.1', 3, null, 'file:///a'],
    valid: true,
    issuePath: ['tags', 0],
    errors: ['AdaptationError', 'CopyError', 'WrongType'],
  });
});
