// A plugin with an index. The store keeps that right, and leaves out what the caller may not view.
import { definePlugin, getUtilitiesFor } from 'adaptree/component';
import { defineInterface } from 'adaptree/interface';
import { getNearestSite } from 'adaptree/location';
import { safeParse, TextLine } from 'adaptree/schema';
import { defineIndex, type Condition } from 'adaptree/store';
import { registerMarker } from 'adaptree/tree';
import { html } from 'hono/html';
import { Content } from '../content.js';
import { IButton, IFacet, IFeature, IIndex, IView, type Html, type Screen } from '../contracts.js';
import { inputs } from '../page/forms.js';
import { results } from '../page/results.js';
import { GetRequest } from '../requests.js';
import { urlOf } from '../urls.js';

const ISearchable = defineInterface('search.ISearchable');
registerMarker(ISearchable);

const IQuery = defineInterface('search.IQuery', {
  members: { q: new TextLine({ title: 'Words to find', required: false, maxLength: 200 }) },
});

const words = defineIndex('search.words', {
  of: Content,
  type: 'text',
  value: (content) => [content.title, content.body ?? '', content.name ?? ''],
});

/** The counts by each facet, as links that narrow the search. */
async function facets(content: Content, { tx, query }: GetRequest, q: string): Promise<Html[]> {
  const rows: Html[] = [];
  for (const [name, { title, index, labels }] of getUtilitiesFor(IFacet)) {
    const counts = await tx.countBy(index, { within: getNearestSite(content), where: words.matches(q) });
    const choice = (value: string, label: string): Html => {
      const isCurrent = (query.get(name) ?? '') === value;
      const url = urlOf(content, { view: 'search', q, ...(value && { [name]: value }) });
      return html`<a href="${url}" ${isCurrent && html`aria-current="true"`}>${label}</a> `;
    };
    const choices = [...counts].map(([value, count]) => choice(value, `${labels.get(value) ?? value} (${count})`));
    if (choices.length > 0)
      rows.push(html`<nav class="facet" aria-label="${title}">${choice('', 'All')} ${choices}</nav>`);
  }
  return rows;
}

async function hits(content: Content, request: GetRequest, q: string): Promise<Html> {
  const where: Condition[] = [words.matches(q)];
  for (const [name, { index }] of getUtilitiesFor(IFacet)) {
    const value = request.query.get(name);
    if (value) where.push(index.is(value));
  }
  return html`${await facets(content, request, q)} ${await results(content, request, where, words.relevance)}`;
}

async function searchPage(content: Content, request: GetRequest): Promise<Screen> {
  const { value, issues = [] } = safeParse(IQuery, request.query);
  const main = html`<form role="search" action="${urlOf(content)}">
      <input type="hidden" name="view" value="search" />
      ${inputs(IQuery, {}, { typed: request.query, issues })}
      <p class="actions"><button class="primary">Find</button></p>
    </form>
    ${value?.q?.trim() && (await hits(content, request, value.q))}`;
  return { heading: 'Search', main };
}

const forTenant = definePlugin('search', (registry) => {
  const name = 'search';
  registry.registerAdapter(searchPage, { required: [Content, GetRequest], provided: IView, name });
  registry.registerAdapter(() => ({ label: 'Search', view: name }), {
    required: [Content],
    provided: IButton,
    name,
    before: 'changes',
  });
});

/** The index is kept for all tenants, so it is right at once for one that switches the search on. */
export const search = definePlugin('search switch', (registry) => {
  registry.registerUtility(words, { provided: IIndex, name: 'words' });
  const description = 'Finds words within this tenant, as far as the caller may see.';
  registry.registerUtility(
    { title: 'Search', description, marker: ISearchable, plugin: forTenant, isOnAtFirst: true },
    { provided: IFeature, name: 'search' },
  );
});
