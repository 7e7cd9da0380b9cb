// A plugin with a table of its own. Events keep it right, in the same transaction as the change.
import { definePlugin, getUtility } from 'adaptree/component';
import { defineInterface } from 'adaptree/interface';
import { getNearestSite, getPath, inside, walk } from 'adaptree/location';
import { safeParse, TextLine } from 'adaptree/schema';
import { transactionOf, type Transaction } from 'adaptree/store';
import { NodeMovedEvent, registerMarker } from 'adaptree/tree';
import { html } from 'hono/html';
import { Content, tenantOf } from '../content.js';
import { ContentEdited, GetRequest, IButton, IFeature, IStore, IView, type Html, type Screen } from '../contracts.js';
import { inputs } from '../page/forms.js';
import { link, summaryOf } from '../page/parts.js';
import { urlOf } from '../urls.js';

const ISearchable = defineInterface('search.ISearchable');
registerMarker(ISearchable);

const IQuery = defineInterface('search.IQuery', {
  members: { q: new TextLine({ title: 'Words to find', required: false, maxLength: 200 }) },
});
const MOST_HITS = 50;

/** The engines fold case in different ways, so it is done here. PostgreSQL's text cannot hold a NUL. */
const fold = (text: string): string => text.normalize('NFKC').toUpperCase().replaceAll('\0', ' ');

/** A handler need not await its queries: the commit waits for them, and fails with them. */
function index(content: Content): void {
  const tx = transactionOf(content);
  if (!tx) return; // The first content is built outside the store.
  const tenant = tenantOf(content);
  tx.query('DELETE FROM search_words WHERE id = ?', [tx.idOf(content)]);
  if (!tenant || !inside(content, tx.root)) return;
  const words = fold(`${content.title}\n${content.body ?? ''}\n${content.name}`);
  tx.query('INSERT INTO search_words (id, tenant, words) VALUES (?, ?, ?)', [tx.idOf(content), tx.idOf(tenant), words]);
}

async function createTable(tx: Transaction): Promise<void> {
  await tx.query(
    'CREATE TABLE IF NOT EXISTS search_words (id TEXT PRIMARY KEY, tenant TEXT NOT NULL, words TEXT NOT NULL)',
  );
  await tx.query('CREATE INDEX IF NOT EXISTS search_words_by_tenant ON search_words (tenant)');
  const rows = await tx.query('SELECT id FROM search_words LIMIT 1');
  if (rows.length > 0) return;
  for (const node of walk(await tx.load(tx.root, { depth: Infinity }))) {
    if (node instanceof Content) index(node);
  }
}

async function results(tx: Transaction, content: Content, words: string[]): Promise<Html> {
  const tenant = getNearestSite(content);
  const conditions = " AND words LIKE ? ESCAPE '!'".repeat(words.length);
  const patterns = words.map((word) => `%${word.replace(/[%_!]/g, '!$&')}%`);
  const sql = `SELECT id FROM search_words WHERE tenant = ? ${conditions} ORDER BY words LIMIT ?`;
  const rows = await tx.query<{ id: string }>(sql, [tx.idOf(tenant), ...patterns, MOST_HITS + 1]);

  const found = await Promise.all(
    rows.slice(0, MOST_HITS).map(({ id }) => tx.byId(id, { within: tenant, as: Content })),
  );
  const hits = found
    .filter((hit) => hit !== undefined)
    .map(
      (hit) =>
        html`<li>
          <div>${link(hit)} <code>${getPath(hit)}</code> <small>${summaryOf(hit)}</small></div>
        </li>`,
    );
  const count = rows.length > MOST_HITS ? `The first ${MOST_HITS}` : rows.length;
  return html`<p role="status">${count} found in this tenant.</p>
    <ul class="listing">
      ${hits}
    </ul>`;
}

async function searchPage(content: Content, { tx, query }: GetRequest): Promise<Screen> {
  const { value, issues = [] } = safeParse(IQuery, query);
  const words = fold(value?.q ?? '').match(/\S+/g);
  const main = html`<form role="search" action="${urlOf(content)}">
      <input type="hidden" name="view" value="search" />
      ${inputs(IQuery, {}, { typed: query, issues })}
      <p class="actions"><button class="primary">Find</button></p>
    </form>
    ${words && (await results(tx, content, words))}`;
  return { heading: 'Search', main };
}

const forTenant = definePlugin('search', (registry) => {
  const name = 'search';
  registry.registerAdapter(searchPage, { required: [Content, GetRequest], provided: IView, name });
  registry.registerAdapter((content) => ({ label: 'Search', url: urlOf(content, { view: name }) }), {
    required: [Content],
    provided: IButton,
    name,
    before: 'settings',
  });
});

/** The table is kept for all tenants, so it is right at once for one that is copied, or that switches the search on. */
export const search = definePlugin(
  'search table',
  (registry) => {
    // Adding, renaming and deleting are moves too, and the handler is called for all that is below as well.
    registry.registerHandler(index, { required: [Content, NodeMovedEvent] });
    registry.registerHandler(index, { required: [Content, ContentEdited] });
    const description = 'Finds words within this tenant, in a table that events keep up to date.';
    registry.registerUtility(
      { title: 'Search', description, marker: ISearchable, plugin: forTenant, isOnAtFirst: true },
      { provided: IFeature, name: 'search' },
    );
  },
  { start: () => getUtility(IStore).transaction(createTable, { timeout: Infinity }) },
);
