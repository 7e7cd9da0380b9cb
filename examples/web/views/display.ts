// The views without a name: what an address shows when it has no `?view=`.
import { definePlugin } from 'adaptree/component';
import { IRoot } from 'adaptree/location';
import { html } from 'hono/html';
import { Folder, Page } from '../content.js';
import { GetRequest, IView, type Screen } from '../contracts.js';
import { listing } from '../page/listing.js';
import { link } from '../page/parts.js';
import { nextOf } from './read-next.js';

async function showPage(page: Page, { tx }: GetRequest): Promise<Screen> {
  const next = await nextOf(page, tx);
  const facts = `${page.featured ? 'Featured, for' : 'For'} ${page.audience}; ${page.minutes} min`;
  return {
    text: page.body,
    main: html`${next && html`<p class="next">Read next: ${link(next)}</p>`}
      <p><small>${facts}</small></p>`,
  };
}

async function showFolder(folder: Folder, request: GetRequest): Promise<Screen> {
  return { text: folder.body, main: await listing(folder, request) };
}

async function showRoot(_root: unknown, request: GetRequest): Promise<Screen> {
  const { root } = request.tx;
  return {
    text: root.body,
    main: html`<p class="lead">One small content system, which looks and behaves differently for each tenant.</p>
      <ol class="steps">
        <li><strong>Open a tenant.</strong> Each is a folder with a registry of its own, which is asked first.</li>
        <li>
          <strong>Switch its plugins.</strong> They add buttons and views, and wrap others, for that tenant alone.
        </li>
        <li><strong>Ask why.</strong> The panel on every page says who made the view, who wrapped it, and why.</li>
      </ol>
      ${await listing(root, request)}`,
  };
}

export const display = definePlugin('display', (registry) => {
  registry.registerAdapter(showPage, { required: [Page, GetRequest], provided: IView });
  registry.registerAdapter(showFolder, { required: [Folder, GetRequest], provided: IView });
  // The root is a folder too, but its marker is more specific than its class.
  registry.registerAdapter(showRoot, { required: [IRoot, GetRequest], provided: IView });
});
