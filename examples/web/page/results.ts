// What a query finds in a tenant, a page at a time.
import { getNearestSite, getPath } from 'adaptree/location';
import type { Condition, Ordering } from 'adaptree/store';
import { html } from 'hono/html';
import { Content } from '../content.js';
import type { Html } from '../contracts.js';
import type { WebRequest } from '../requests.js';
import { paged } from './paged.js';
import { link, PAGE_SIZE, summaryOf, tags } from './parts.js';

function row(hit: Content): Html {
  return html`<li>
    <div>${link(hit)} <code>${getPath(hit)}</code> ${tags(hit)} <small>${summaryOf(hit)}</small></div>
  </li>`;
}

export async function results(
  content: Content,
  request: WebRequest,
  where: Condition[],
  orderBy?: Ordering,
): Promise<Html> {
  const { tx } = request;
  const query = { within: getNearestSite(content), as: Content, where };
  const list = await paged(content, request, 'Nothing was found.', async (after) => {
    const { items, next } = await tx.find({ ...query, orderBy, after, limit: PAGE_SIZE });
    return { rows: items.map(row), next };
  });
  return html`<p role="status">${await tx.countOf(query)} found in this tenant.</p>
    ${list}`;
}
