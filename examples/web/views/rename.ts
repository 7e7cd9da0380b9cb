// Gives content another address. It keeps its position, and the links to it follow.
import { definePlugin } from 'adaptree/component';
import { Content, type Folder } from '../content.js';
import { IButton, IView, type Reply } from '../contracts.js';
import { guard, toArrange } from '../guard.js';
import { inputs, type Sent } from '../page/forms.js';
import { digestOf, isStale, openForm, returnForm, type VersionedForm } from '../page/stale.js';
import { GetRequest, PostRequest } from '../requests.js';
import { urlOf } from '../urls.js';
import { belowRoot } from './below-root.js';
import { IName, readName } from './names.js';

function renameForm(content: Content, sent?: Sent): VersionedForm {
  return {
    heading: `Rename “${content.label}”`,
    submit: 'Rename',
    body: inputs(IName, content, sent),
    revision: digestOf(content.name),
    saved: [['Name', content.name ?? '']],
  };
}

function open(content: Content, _folder: Folder, request: GetRequest): Reply {
  return openForm(content, request, renameForm(content));
}

async function save(content: Content, folder: Folder, request: PostRequest): Promise<Reply> {
  const { name, issues } = await readName(request, folder, content);
  if (!name || isStale(request, digestOf(content.name))) {
    return returnForm(content, request, renameForm(content, { typed: request.form, issues }));
  }
  await request.tx.rename(content, name);
  return { redirect: urlOf(content) };
}

export const rename = definePlugin('rename', (registry) => {
  const name = 'rename';
  const button = () => ({ label: 'Rename', view: name });
  guard(registry, toArrange, name);
  registry.registerAdapter(belowRoot(open), { required: [Content, GetRequest], provided: IView, name });
  registry.registerAdapter(belowRoot(save), { required: [Content, PostRequest], provided: IView, name });
  registry.registerAdapter(belowRoot(button), { required: [Content], provided: IButton, name });
});
