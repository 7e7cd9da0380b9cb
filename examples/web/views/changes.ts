// A tenant's recent changes, from the store's log.
import { definePlugin } from 'adaptree/component';
import type { ChangeKind, FeedChange, FeedCommit } from 'adaptree/store';
import { html } from 'hono/html';
import { Content, Folder, isTenant, tenantOf } from '../content.js';
import { IButton, IView, type Button, type Html, type Screen } from '../contracts.js';
import { guard, toEdit } from '../guard.js';
import { paged } from '../page/paged.js';
import { link, PAGE_SIZE, time } from '../page/parts.js';
import { authorInWords, partsInWords } from '../page/words.js';
import { GetRequest } from '../requests.js';
import { urlOf } from '../urls.js';

const VERBS: Record<ChangeKind, string> = {
  added: 'was added',
  edited: 'was changed',
  moved: 'was moved or renamed',
  removed: 'was deleted for good',
  trashed: 'was put into the trash',
  untrashed: 'was put back',
};

function describe(change: FeedChange, tenant: Folder): Html | undefined {
  const { node, kind, isInTrash } = change;
  if (!(node instanceof Content)) return undefined;
  const name = isInTrash ? html`<a href="${urlOf(tenant, { view: 'trash' })}">${node.label}</a>` : link(node);
  return html`${name} ${VERBS[kind]}${kind === 'edited' && `: ${partsInWords(node, change)}`}`;
}

/** A folder that is added brings all that is in it, which needs no rows of its own. */
function tops({ changes }: FeedCommit): FeedChange[] {
  const added = changes.filter(({ kind }) => kind === 'added');
  const paths = new Set(added.map(({ path }) => path));
  const nodes = new Set<unknown>(added.map(({ node }) => node));
  // What happened before the tenant was renamed has no path.
  return changes.filter(({ path, node }) =>
    path ? !paths.has(path.slice(0, path.lastIndexOf('/'))) : !nodes.has(node.__parent__),
  );
}

async function rowsOf(commit: FeedCommit, tenant: Folder, request: GetRequest): Promise<Html[]> {
  const described = tops(commit).flatMap((change) => describe(change, tenant) ?? []);
  if (described.length === 0) return [];
  const origin = html`${time(commit.time)}, by ${await authorInWords(commit.caller, request)}`;
  return described.map(
    (what) =>
      html`<li>
        <div>${what} <small>${origin}</small></div>
      </li>`,
  );
}

async function show(tenant: Folder, request: GetRequest): Promise<Screen | undefined> {
  if (!isTenant(tenant)) return undefined;
  const main = await paged(tenant, request, 'Nothing was changed here.', async (before) => {
    const commits = await request.tx.latestCommits({ within: tenant, before, limit: PAGE_SIZE });
    const rows = await Promise.all(commits.map((commit) => rowsOf(commit, tenant, request)));
    const next = commits.length === PAGE_SIZE ? commits.at(-1)?.cursor : undefined;
    return { rows: rows.flat(), next };
  });
  return { heading: 'Recent changes', main };
}

function button(content: Content): Button | undefined {
  const tenant = tenantOf(content);
  return tenant && { label: 'Recent changes', view: 'changes', content: tenant };
}

export const changes = definePlugin('changes', (registry) => {
  const name = 'changes';
  guard(registry, toEdit, name);
  registry.registerAdapter(show, { required: [Folder, GetRequest], provided: IView, name });
  registry.registerAdapter(button, { required: [Content], provided: IButton, name });
});
