// The revisions of an item, what differs between them, and a way back. The store keeps them.
import { definePlugin } from 'adaptree/component';
import type { Revision } from 'adaptree/store';
import { html } from 'hono/html';
import { Content } from '../content.js';
import { IButton, IView, type Html, type Reply, type Screen } from '../contracts.js';
import { guard, toEdit } from '../guard.js';
import { differences } from '../page/differences.js';
import { paged } from '../page/paged.js';
import { button, notice, PAGE_SIZE, time } from '../page/parts.js';
import { isStale, revisionOf } from '../page/stale.js';
import { authorInWords, partsInWords } from '../page/words.js';
import { GetRequest, PostRequest, type WebRequest } from '../requests.js';
import { urlOf } from '../urls.js';

function numberIn(request: WebRequest, name: string): number | undefined {
  const text = request.value(name) ?? '';
  return /^[1-9]\d{0,14}$/.test(text) ? Number(text) : undefined;
}

async function row(content: Content, entry: Revision, request: WebRequest): Promise<Html> {
  const url = urlOf(content, { view: 'history', at: String(entry.revision) });
  const origin = entry.time
    ? html`${time(entry.time)}, by ${await authorInWords(entry.caller, request)}: ${partsInWords(content, entry)}`
    : 'From before the history began';
  return html`<li>
    <div><a href="${url}">Revision ${entry.revision}</a> <small>${origin}</small></div>
  </li>`;
}

async function list(content: Content, request: WebRequest): Promise<Screen> {
  const main = await paged(content, request, 'There are no earlier revisions.', async () => {
    const entries = await request.tx.history(content, { before: numberIn(request, 'after'), limit: PAGE_SIZE + 1 });
    const rows = await Promise.all(entries.slice(0, PAGE_SIZE).map((entry) => row(content, entry, request)));
    return { rows, next: entries.length > PAGE_SIZE ? String(entries.at(-2)?.revision) : undefined };
  });
  return { heading: `History of “${content.label}”`, main };
}

async function compare(content: Content, at: number, request: WebRequest): Promise<Screen | undefined> {
  const { tx } = request;
  const then = await tx.atRevision(content, at);
  if (!then) return undefined;
  const earlier = at > 1 ? await tx.atRevision(content, at - 1) : undefined;
  const query = { at: String(at), revision: revisionOf(content, request) };
  const wayBack = html`<h2>What going back would change</h2>
    ${await differences(content, then, content, request)}
    ${button(content, request, { label: 'Go back to this revision', view: 'history', query, posts: true })}`;
  const main = html`${
    earlier &&
    html`<h2>What this revision changed</h2>
      ${await differences(earlier, then, content, request)}`
  }
  ${at === tx.revisionOf(content) ? html`<p>This is the present revision.</p>` : wayBack}`;
  return { heading: `Revision ${at} of “${content.label}”`, main };
}

function show(content: Content, request: GetRequest): Promise<Screen | undefined> {
  const at = numberIn(request, 'at');
  return at ? compare(content, at, request) : list(content, request);
}

async function goBack(content: Content, request: PostRequest): Promise<Reply | undefined> {
  const at = numberIn(request, 'at');
  const screen = at && (await compare(content, at, request));
  if (!screen) return undefined;
  if (isStale(request, revisionOf(content, request))) {
    const warning = notice('This was changed after you opened the page. Look again before you go back.');
    return { ...screen, main: html`${warning} ${screen.main}`, status: 409 };
  }
  await request.tx.restore(content, at);
  return { redirect: urlOf(content), message: { text: `This is as it was in revision ${at}.` } };
}

export const history = definePlugin('history', (registry) => {
  const name = 'history';
  // A published page was a draft once, so its past is for its editors.
  guard(registry, toEdit, name);
  registry.registerAdapter(show, { required: [Content, GetRequest], provided: IView, name });
  registry.registerAdapter(goBack, { required: [Content, PostRequest], provided: IView, name });
  registry.registerAdapter(() => ({ label: 'History', view: name }), { required: [Content], provided: IButton, name });
});
