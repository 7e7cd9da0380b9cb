// Chooses the page that a page leads to.
import { definePlugin } from 'adaptree/component';
import { getNearestSite } from 'adaptree/location';
import type { Transaction } from 'adaptree/store';
import { Link } from 'adaptree/tree';
import { html } from 'hono/html';
import { folderOf, Page } from '../content.js';
import { IButton, IView, type Reply } from '../contracts.js';
import { guard, toEdit } from '../guard.js';
import { notice } from '../page/parts.js';
import { isStale, openForm, returnForm, revisionOf, type VersionedForm } from '../page/stale.js';
import { GetRequest, PostRequest, type WebRequest } from '../requests.js';
import { urlOf } from '../urls.js';

/** A link follows its target anywhere, so `within` keeps it from showing another tenant's page. */
export function nextOf(page: Page, tx: Transaction): Promise<Page | null> {
  return tx.resolve(page.next, { within: getNearestSite(page) });
}

async function linkForm(page: Page, request: WebRequest, chosen?: Page | null): Promise<VersionedForm> {
  const { tx } = request;
  const saved = await nextOf(page, tx);
  const selected = chosen === undefined ? saved : chosen;
  const siblings = (await tx.children(folderOf(page) ?? page, { limit: Infinity })).map(([, each]) => each);
  const choices = [...new Set([...siblings, saved, selected])].filter((each) => each instanceof Page);

  const options = choices
    .filter((each) => each !== page)
    .map(
      (each) =>
        html`<option value="${tx.idOf(each)}" ${each === selected && 'selected'}>${each.label} (${each.name})</option>`,
    );
  const body = html`<p class="field">
    <label for="next">Read next</label>
    <select id="next" name="next">
      <option value="">Nothing</option>
      ${options}
    </select>
    <small>A page of this folder. The link follows it when it is renamed or moved.</small>
  </p>`;
  const revision = revisionOf(page, request);
  return {
    heading: `Link “${page.label}”`,
    submit: 'Save',
    body,
    revision,
    saved: [['Read next', saved?.label ?? 'Nothing']],
  };
}

async function open(page: Page, request: GetRequest): Promise<Reply> {
  return openForm(page, request, await linkForm(page, request));
}

async function save(page: Page, request: PostRequest): Promise<Reply> {
  const id = request.value('next');
  const target = id ? await request.tx.byId(id, { within: getNearestSite(page), as: Page }) : null;
  if (target === undefined || isStale(request, revisionOf(page, request))) {
    const form = await linkForm(page, request, target);
    return returnForm(page, request, { ...form, warning: notice('That page is gone. Choose another.') });
  }
  page.next = new Link(target);
  return { redirect: urlOf(page) };
}

export const readNext = definePlugin('read next', (registry) => {
  const name = 'link';
  guard(registry, toEdit, name);
  registry.registerAdapter(open, { required: [Page, GetRequest], provided: IView, name });
  registry.registerAdapter(save, { required: [Page, PostRequest], provided: IView, name });
  registry.registerAdapter(() => ({ label: 'Link', view: name }), {
    required: [Page],
    provided: IButton,
    name,
    before: 'rename',
  });
});
