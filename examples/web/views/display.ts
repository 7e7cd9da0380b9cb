// The views without a name: what an address shows when it has no `?view=`.
import { definePlugin } from 'adaptree/component';
import { IRoot } from 'adaptree/location';
import { html } from 'hono/html';
import { Content, Folder, isTenant, Page } from '../content.js';
import { ITag, IView, type Screen } from '../contracts.js';
import { listing } from '../page/listing.js';
import { link } from '../page/parts.js';
import { GetRequest } from '../requests.js';
import { featuresOf } from '../tenants.js';
import { linksHereLink } from './links-here.js';
import { nextOf } from './read-next.js';

async function showPage(page: Page, request: GetRequest): Promise<Screen> {
  const next = await nextOf(page, request.tx);
  const facts = `${page.featured ? 'Featured, for' : 'For'} ${page.audience}; ${page.minutes} min`;
  return {
    text: page.body,
    main: html`${next && html`<p class="next">Read next: ${link(next)}</p>`}
      <p><small>${facts} · ${await linksHereLink(page, request)}</small></p>`,
  };
}

async function showFolder(folder: Folder, request: GetRequest): Promise<Screen> {
  return { text: folder.body, main: await listing(folder, request) };
}

async function showRoot(_root: unknown, request: GetRequest): Promise<Screen> {
  const { root } = request.tx;
  return {
    text: root.body,
    main: html`<p class="lead">
        adaptree is a TypeScript library for pluggable applications, in which what an object does depends on what it is
        and on where it lives. This small content system gets its tenants, permissions, search, history and trash from
        it.
      </p>
      <ol class="steps">
        <li><strong>First, open a tenant.</strong> Edit a page, look at its History, delete it, and press Undo.</li>
        <li><strong>View it as a visitor.</strong> Drafts and pages for customers vanish, from the search too.</li>
        <li>
          <strong>Switch its plugins.</strong> They add buttons and views, and wrap others, for that tenant alone.
        </li>
      </ol>
      ${await listing(root, request)}`,
  };
}

function kindOf(content: Content): string {
  if (!isTenant(content)) return content instanceof Page ? 'Page' : 'Folder';
  return (
    featuresOf(content)
      .map(({ title }) => title)
      .join(', ') || 'No plugins'
  );
}

export const display = definePlugin('display', (registry) => {
  registry.registerAdapter(showPage, { required: [Page, GetRequest], provided: IView });
  registry.registerAdapter(showFolder, { required: [Folder, GetRequest], provided: IView });
  // The root is a folder too, but its marker is more specific than its class.
  registry.registerAdapter(showRoot, { required: [IRoot, GetRequest], provided: IView });
  registry.registerSubscriptionAdapter(kindOf, { required: [Content], provided: ITag });
});
