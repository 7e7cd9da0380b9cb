// Deletes content with all that is below it, after asking.
import { definePlugin } from 'adaptree/component';
import { html } from 'hono/html';
import { Content, Folder } from '../content.js';
import { GetRequest, IButton, IView, PostRequest, type Reply, type Screen } from '../contracts.js';
import { postForm } from '../page/forms.js';
import { urlOf } from '../urls.js';
import { belowRoot } from './below-root.js';

function ask(content: Content, _folder: Folder, request: GetRequest): Screen {
  const loss = content instanceof Folder ? 'All that is in it goes too.' : 'Links to it will no longer be shown.';
  const main = postForm(content, request, 'Delete for good', html`<p>${loss} This cannot be undone.</p>`);
  return { heading: `Delete “${content.label}”?`, main };
}

async function confirm(content: Content, folder: Folder, { tx }: PostRequest): Promise<Reply> {
  await tx.remove(content);
  return { redirect: urlOf(folder) };
}

export const remove = definePlugin('delete', (registry) => {
  const name = 'delete';
  const button = (content: Content) => ({ label: 'Delete', url: urlOf(content, { view: name }) });
  registry.registerAdapter(belowRoot(ask), { required: [Content, GetRequest], provided: IView, name });
  registry.registerAdapter(belowRoot(confirm), { required: [Content, PostRequest], provided: IView, name });
  registry.registerAdapter(belowRoot(button), { required: [Content], provided: IButton, name });
});
