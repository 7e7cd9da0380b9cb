// A tenant's trash, and the root's, which has the tenants too. The store keeps what is in it.
import { definePlugin } from 'adaptree/component';
import { ParentInTrashError, type Trashed } from 'adaptree/store';
import { html } from 'hono/html';
import { Content, Folder, folderOf, isTenant, tenantOf } from '../content.js';
import { IButton, IView, type Button, type Html, type Reply, type Screen } from '../contracts.js';
import { checkNeeds, guard, toArrange, toEdit, toManage } from '../guard.js';
import { paged } from '../page/paged.js';
import { button, PAGE_SIZE, time } from '../page/parts.js';
import { authorInWords } from '../page/words.js';
import { GetRequest, PostRequest } from '../requests.js';
import { urlOf } from '../urls.js';
import { settleName } from './names.js';

async function row(
  { id, node, path, time: when, caller }: Trashed<Content>,
  folder: Folder,
  request: GetRequest,
): Promise<Html> {
  const action = (label: string, view: string): Html =>
    button(folder, request, { label, view, query: { id }, posts: true });
  return html`<li>
    <div>
      <b>${node.label}</b> <code>${path}</code>
      <small>${time(when)}, by ${await authorInWords(caller, request)}</small>
      <details>
        <summary>Delete for good…</summary>
        <p>Its history goes too. This cannot be undone.</p>
        ${action('Delete for good', 'purge')}
      </details>
    </div>
    <span class="controls">${action('Put back', 'untrash')}</span>
  </li>`;
}

async function show(folder: Folder, request: GetRequest): Promise<Screen | undefined> {
  if (folderOf(folder) && !isTenant(folder)) return undefined;
  const main = await paged(folder, request, 'The trash is empty.', async (after) => {
    const { items, next } = await request.tx.trashed({ within: folder, as: Content, after, limit: PAGE_SIZE });
    const rows = await Promise.all(items.map((item) => row(item, folder, request)));
    return { rows, next };
  });
  return { heading: 'Trash', main };
}

/** What has lost its folder to the trash too comes into the folder that it is asked for in. */
async function untrash(id: string, folder: Folder, { tx }: PostRequest): Promise<unknown> {
  try {
    return await tx.untrash(id, { within: folder });
  } catch (error) {
    if (!(error instanceof ParentInTrashError)) throw error;
    return folderOf(folder) && tx.untrash(id, { within: folder, into: folder });
  }
}

async function putBack(folder: Folder, request: PostRequest): Promise<Reply> {
  const content = await untrash(request.value('id') ?? '', folder, request);
  if (!(content instanceof Content))
    return {
      redirect: urlOf(folder),
      message: { text: 'That is not in the trash, or its folder has to be put back first.' },
    };
  checkNeeds(request, toArrange(content));
  await settleName(content, folderOf(content) ?? folder, request, content.name ?? '');
  return { redirect: urlOf(content), message: { text: `It is back, with the name “${content.name}”.` } };
}

async function purge(folder: Folder, request: PostRequest): Promise<Reply> {
  const wasThere = await request.tx.purge(request.value('id') ?? '', { within: folder });
  const text = wasThere ? 'It is deleted for good.' : 'That is not in the trash.';
  return { redirect: urlOf(tenantOf(folder) ?? folder, { view: 'trash' }), message: { text } };
}

function trashButton(content: Content): Button {
  return { label: 'Trash', view: 'trash', content: tenantOf(content) ?? content };
}

export const trash = definePlugin('trash', (registry) => {
  guard(registry, toManage, 'trash', 'purge');
  guard(registry, toEdit, 'untrash');
  registry.registerAdapter(show, { required: [Folder, GetRequest], provided: IView, name: 'trash' });
  registry.registerAdapter(putBack, { required: [Folder, PostRequest], provided: IView, name: 'untrash' });
  registry.registerAdapter(purge, { required: [Folder, PostRequest], provided: IView, name: 'purge' });
  registry.registerAdapter(trashButton, { required: [Content], provided: IButton, name: 'trash' });
});
