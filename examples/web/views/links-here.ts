// "What links here?" is a query on an index of links.
import { definePlugin } from 'adaptree/component';
import { getNearestSite } from 'adaptree/location';
import { defineIndex } from 'adaptree/store';
import { html } from 'hono/html';
import { Page } from '../content.js';
import { IIndex, IView, type Html, type Screen } from '../contracts.js';
import { results } from '../page/results.js';
import { GetRequest } from '../requests.js';
import { urlOf } from '../urls.js';

const name = 'links-here';
const byNext = defineIndex('web.next', { of: Page, type: 'link', value: (page) => page.next });

export async function linksHereLink(page: Page, { tx }: GetRequest): Promise<Html> {
  const count = await tx.countOf({ within: getNearestSite(page), where: byNext.is(page) });
  return html`<a href="${urlOf(page, { view: name })}">What links here (${count})</a>`;
}

async function show(page: Page, request: GetRequest): Promise<Screen> {
  return { heading: `What links to “${page.label}”`, main: await results(page, request, [byNext.is(page)]) };
}

export const linksHere = definePlugin('links here', (registry) => {
  registry.registerUtility(byNext, { provided: IIndex, name: 'next' });
  registry.registerAdapter(show, { required: [Page, GetRequest], provided: IView, name });
});
