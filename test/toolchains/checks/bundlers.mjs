import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { stripVTControlCharacters } from 'node:util';
import { chromium } from 'playwright-core';
import { exec, filesOf, inFolder, Missing, onPath, project, tool, writeFiles } from '../support.mjs';

/** Runs `use` while a server of the project is up on the loopback address that it prints, and gives all it printed. */
async function whileServing(folder, args, use) {
  const server = spawn('node', args, inFolder(folder));
  const ended = once(server, 'close');
  let output = '';
  const address = new Promise((resolve, reject) => {
    const listen = (text) => {
      output += stripVTControlCharacters(String(text));
      const [url] = /http:\/\/127\.0\.0\.1:\d+(?=\D)/.exec(output) ?? [];
      if (url) resolve(url);
    };
    server.stdout.on('data', listen);
    server.stderr.on('data', listen);
    const giveUp = () => reject(new Error(`The server did not start:\n${output}`));
    server.on('close', giveUp);
    setTimeout(giveUp, 120_000).unref();
  });
  try {
    await use(await address);
  } finally {
    server.kill();
    await ended;
  }
  return output;
}

export function vitest() {
  const folder = project('vitest');
  const run = (file) => exec(folder, 'node', [tool('vitest/vitest.mjs'), 'run', '--globals', file]).stdout;
  assert.match(run('program.spec.ts'), /Tests +2 passed/);

  assert.throws(() => run('decorated.spec.ts'), /SyntaxError/);
  writeFiles(folder, { 'tsconfig.json': { compilerOptions: { experimentalDecorators: true } } });
  assert.match(run('decorated.spec.ts'), /adaptree works/);
}

/** A production build, with the React recipe of the manual, runs in Chromium. */
export async function vite() {
  const executablePath = process.env.CHROMIUM ?? onPath('chromium', 'chromium-browser', 'google-chrome')[0];
  if (!executablePath) throw new Missing('Install Chromium, or set CHROMIUM to its path.');
  const folder = project('vite');
  writeFiles(folder, {
    ...filesOf('docs/toolchains.md', 'tsx'),
    'tsconfig.json': { compilerOptions: { experimentalDecorators: true, jsx: 'react-jsx' } },
  });
  const command = tool('vite/bin/vite.js');
  const { stderr } = exec(folder, 'node', [command, 'build']);
  assert.doesNotMatch(stderr, /adaptree\/dist/);

  await whileServing(folder, [command, 'preview', '--host', '127.0.0.1', '--port', '0'], async (url) => {
    const browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
    try {
      const page = await browser.newPage();
      const messages = [];
      page.on('pageerror', (error) => messages.push(error.stack));
      page.on('console', (message) => messages.push(message.text()));
      await page.goto(url);
      const shows = (text) =>
        page
          .getByText(text, { exact: true })
          .waitFor()
          .catch(() => assert.fail(`The page does not show "${text}".\n${messages.join('\n')}`));

      await shows('Hello: 0 pages');
      await shows('Ahoy: 0 pages');
      await page.getByRole('button', { name: 'Add' }).last().click();
      await shows('Ahoy: 1 pages');
      await shows('Hello: 0 pages');
      await shows('Untitled');
      await page.getByRole('button', { name: 'Rename' }).click();
      await shows('News');
      assert.deepEqual(messages, ['adaptree works', 'adaptree works']);
    } finally {
      await browser.close();
    }
  });
}

/** Builds and starts a Next project, and gives the answer to each path and the number of warnings of a second copy. */
async function visitNext(folder, paths) {
  // Next fills in the rest.
  writeFiles(folder, { 'tsconfig.json': { compilerOptions: { strict: true, allowImportingTsExtensions: true } } });
  const command = tool('next/dist/bin/next');
  const { stdout, stderr } = exec(folder, 'node', [command, 'build']);
  assert.doesNotMatch(stdout + stderr, /not supported in the Edge Runtime/);

  const answers = [];
  const args = [command, 'start', '--hostname', '127.0.0.1', '--port', '0'];
  const output = await whileServing(folder, args, async (url) => {
    for (const path of paths) answers.push(await (await fetch(url + path)).text());
  });
  assert.doesNotMatch(output, /Error/);
  return { answers, warnings: output.split('adaptree is loaded twice').length - 1 };
}

/** A page and a route in each runtime, with the default settings; and then with the manual's recipe for one copy. */
export async function next() {
  const byDefault = await visitNext(project('next'), ['/', '/api/node', '/api/edge']);
  for (const answer of byDefault.answers) assert.match(answer, /adaptree works/);
  assert.equal(byDefault.warnings, 1);

  const folder = project('next', 'next-one-copy');
  writeFiles(folder, filesOf('docs/toolchains.md', 'js'));
  const { answers, warnings } = await visitNext(folder, ['/', '/api/node']);
  assert.match(answers[0], /adaptree works/);
  assert.deepEqual([answers[1], warnings], ['set by the page', 0]);
}
