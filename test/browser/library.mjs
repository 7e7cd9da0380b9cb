// The library itself, in a browser.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { test } from 'node:test';
import { buildSync } from 'esbuild';
import { root } from '../../scripts/run.mjs';
import { browser } from './chromium.mjs';

test('a minified bundle of the core, schema and security runs where eval is forbidden', async (t) => {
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
    permissions: [true, 'ForbiddenError'],
    errors: ['AdaptationError', 'CopyError', 'WrongType'],
  });
});
