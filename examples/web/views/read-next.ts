// Chooses the page that a page leads to.
import { definePlugin } from 'adaptree/component';
import { getNearestSite } from 'adaptree/location';
import type { Transaction } from 'adaptree/store';
import { Link } from 'adaptree/tree';
import { html } from 'hono/html';
import { Folder, Page } from '../content.js';
import { GetRequest, IButton, IView, PostRequest, type Reply, type Screen, type WebRequest } from '../contracts.js';
import { postForm } from '../page/forms.js';
import { notice } from '../page/parts.js';
import { urlOf } from '../urls.js';

/** A link follows its target anywhere, so `within` keeps it from showing another tenant's page. */
export function nextOf(page: Page, tx: Transaction): Promise<Page | null> {
  return tx.resolve(page.next, { within: getNearestSite(page) });
}

async function linkForm(page: Page, request: WebRequest): Promise<Screen> {
  const { tx } = request;
  const folder = page.acquire(Folder);
  const choices = new Set(folder ? (await tx.load(folder)).filteredValues(Page) : []);
  choices.delete(page);
  const next = await nextOf(page, tx);
  if (next) choices.add(next);

  const options = [...choices].map(
    (each) =>
      html`<option value="${tx.idOf(each)}" ${each === next && 'selected'}>${each.label} (${each.name})</option>`,
  );
  const body = html`<p class="field">
    <label for="next">Read next</label>
    <select id="next" name="next">
      <option value="">Nothing</option>
      ${options}
    </select>
    <small>A page of this folder. The link follows it when it is renamed or moved.</small>
  </p>`;
  return { heading: `Link “${page.label}”`, main: postForm(page, request, 'Save', body) };
}

async function save(page: Page, request: PostRequest): Promise<Reply> {
  const id = request.form.get('next');
  const target = id ? await request.tx.byId(String(id), { within: getNearestSite(page), as: Page }) : null;
  if (target !== undefined) {
    page.next = new Link(target);
    return { redirect: urlOf(page) };
  }
  const screen = await linkForm(page, request);
  return { ...screen, main: html`${notice('That page is gone. Choose another.')} ${screen.main}`, status: 422 };
}

export const readNext = definePlugin('read next', (registry) => {
  const name = 'link';
  registry.registerAdapter(linkForm, { required: [Page, GetRequest], provided: IView, name });
  registry.registerAdapter(save, { required: [Page, PostRequest], provided: IView, name });
  registry.registerAdapter((page) => ({ label: 'Link', url: urlOf(page, { view: name }) }), {
    required: [Page],
    provided: IButton,
    name,
    before: 'rename',
  });
});
