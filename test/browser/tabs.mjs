// The showcase in a process of its own, and tabs on it with scripts switched off.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { spawnShowcase } from '../../examples/web/testing/server.cjs';
import { browser } from './chromium.mjs';

/** A tab, with the words that the tests are written in. */
function visitor(page, urlOf) {
  const tab = {
    page,
    open: (path) => page.goto(urlOf(path)),
    path: () => new URL(page.url()).pathname,
    input: (label) => page.getByLabel(label, { exact: true }),
    text: (selector) => page.locator(selector).innerText(),
    texts: (selector) => page.locator(selector).allInnerTexts(),
    names: () => tab.texts('.listing code'),
    /** Waits for the page that an action leads to. */
    navigate: (action) => Promise.all([page.waitForEvent('load'), action]),
    async press(...names) {
      for (const name of names) {
        const control = page
          .getByRole('link', { name, exact: true })
          .or(page.getByRole('button', { name, exact: true }));
        await tab.navigate(control.last().click());
      }
    },
    async fill(values) {
      for (const [label, value] of Object.entries(values)) await tab.input(label).fill(value);
    },
    async viewAs(label) {
      await tab.input('View as').selectOption({ label });
      await tab.press('Switch');
    },
    async tick(...labels) {
      for (const label of labels) await page.getByRole('checkbox', { name: label }).click();
    },
  };
  return tab;
}

export async function startSite(t, prepare = () => {}) {
  const DATA_DIR = mkdtempSync(join(tmpdir(), 'adaptree-browser-'));
  prepare(DATA_DIR);
  const context = await browser.newContext({ javaScriptEnabled: false });
  let server, url;
  t.after(async () => {
    await context.close();
    await server.stop();
    rmSync(DATA_DIR, { recursive: true });
  });
  async function restart() {
    await server?.stop();
    server = spawnShowcase({ DATA_DIR });
    url = await server.ready;
  }
  async function visit(path) {
    const tab = visitor(await context.newPage(), (to) => url + to);
    await tab.open(path);
    return tab;
  }
  await restart();
  return { visit, restart };
}
