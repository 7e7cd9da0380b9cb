// Gives content another address. It keeps its position, and the links to it follow.
import { definePlugin } from 'adaptree/component';
import { Content, type Folder } from '../content.js';
import { GetRequest, IButton, IView, PostRequest, type Reply, type Screen, type WebRequest } from '../contracts.js';
import { inputs, postForm, type Sent } from '../page/forms.js';
import { urlOf } from '../urls.js';
import { belowRoot } from './below-root.js';
import { IName, readName } from './names.js';

function renameForm(content: Content, _folder: Folder, request: WebRequest, sent?: Sent): Screen {
  const main = postForm(content, request, 'Rename', inputs(IName, content, sent));
  return { heading: `Rename “${content.label}”`, main };
}

async function save(content: Content, folder: Folder, request: PostRequest): Promise<Reply> {
  const { name, issues } = await readName(request, folder, content);
  if (!name) return { ...renameForm(content, folder, request, { typed: request.form, issues }), status: 422 };
  await request.tx.rename(content, name);
  return { redirect: urlOf(content) };
}

export const rename = definePlugin('rename', (registry) => {
  const name = 'rename';
  const button = (content: Content) => ({ label: 'Rename', url: urlOf(content, { view: name }) });
  registry.registerAdapter(belowRoot(renameForm), { required: [Content, GetRequest], provided: IView, name });
  registry.registerAdapter(belowRoot(save), { required: [Content, PostRequest], provided: IView, name });
  registry.registerAdapter(belowRoot(button), { required: [Content], provided: IButton, name });
});
