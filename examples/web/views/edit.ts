// Edits any content through its schema.
import { definePlugin } from 'adaptree/component';
import { getFieldsInOrder, safeParse } from 'adaptree/schema';
import { Content } from '../content.js';
import { IButton, IView, type Reply } from '../contracts.js';
import { guard, toEdit } from '../guard.js';
import { inputs, type Sent } from '../page/forms.js';
import { isStale, openForm, returnForm, revisionOf, type VersionedForm } from '../page/stale.js';
import { GetRequest, PostRequest, type WebRequest } from '../requests.js';
import { urlOf } from '../urls.js';

function editForm(content: Content, request: WebRequest, sent?: Sent): VersionedForm {
  return {
    heading: `Edit “${content.label}”`,
    submit: 'Save',
    body: inputs(content.schema, content, sent),
    revision: revisionOf(content, request),
    saved: getFieldsInOrder(content.schema).map(([, field]) => [field.title, String(field.get(content) ?? '')]),
  };
}

function open(content: Content, request: GetRequest): Reply {
  return openForm(content, request, editForm(content, request));
}

function save(content: Content, request: PostRequest): Reply {
  const result = safeParse(content.schema, request.form);
  if (!result.success || isStale(request, revisionOf(content, request))) {
    const sent = { typed: request.form, issues: result.issues ?? [] };
    return returnForm(content, request, editForm(content, request, sent));
  }
  Object.assign(content, result.value);
  return { redirect: urlOf(content) };
}

export const edit = definePlugin('edit', (registry) => {
  const name = 'edit';
  guard(registry, toEdit, name);
  registry.registerAdapter(open, { required: [Content, GetRequest], provided: IView, name });
  registry.registerAdapter(save, { required: [Content, PostRequest], provided: IView, name });
  registry.registerAdapter(() => ({ label: 'Edit', view: name }), { required: [Content], provided: IButton, name });
});
