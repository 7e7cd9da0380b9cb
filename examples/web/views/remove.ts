// Puts content into the trash, with all that is below it, after asking.
import { definePlugin } from 'adaptree/component';
import { html } from 'hono/html';
import { Content, Folder } from '../content.js';
import { IButton, IView, type Reply, type Screen } from '../contracts.js';
import { guard, toArrange } from '../guard.js';
import { formScreen } from '../page/forms.js';
import { GetRequest, PostRequest } from '../requests.js';
import { urlOf } from '../urls.js';
import { belowRoot } from './below-root.js';

function ask(content: Content, _folder: Folder, request: GetRequest): Screen {
  const loss = content instanceof Folder ? 'All that is in it goes too.' : 'Links to it will no longer be shown.';
  const body = html`<p>${loss} You can take it out of the trash again.</p>`;
  return formScreen(content, request, { heading: `Delete “${content.label}”?`, submit: 'Move to the trash', body });
}

async function confirm(content: Content, folder: Folder, { tx }: PostRequest): Promise<Reply> {
  const message = { text: `“${content.label}” is in the trash.`, undo: tx.idOf(content) };
  await tx.trash(content);
  return { redirect: urlOf(folder), message };
}

export const remove = definePlugin('delete', (registry) => {
  const name = 'delete';
  const button = () => ({ label: 'Delete', view: name });
  guard(registry, toArrange, name);
  registry.registerAdapter(belowRoot(ask), { required: [Content, GetRequest], provided: IView, name });
  registry.registerAdapter(belowRoot(confirm), { required: [Content, PostRequest], provided: IView, name });
  registry.registerAdapter(belowRoot(button), { required: [Content], provided: IButton, name });
});
