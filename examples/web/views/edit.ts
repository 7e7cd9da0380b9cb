// Edits any content through its schema, and notices a form that has gone stale.
import { definePlugin, notify } from 'adaptree/component';
import { getFieldsInOrder, safeParse } from 'adaptree/schema';
import { html } from 'hono/html';
import { Content } from '../content.js';
import { ContentEdited, GetRequest, IButton, IView, PostRequest } from '../contracts.js';
import type { Html, Reply, Screen, WebRequest } from '../contracts.js';
import { inputs, postForm, type Sent } from '../page/forms.js';
import { notice } from '../page/parts.js';
import { urlOf } from '../urls.js';

function editForm(content: Content, request: WebRequest, sent?: Sent): Screen {
  const body = html`<input type="hidden" name="revision" value="${request.tx.revisionOf(content)}" />
    ${inputs(content.schema, content, sent)}`;
  return { heading: `Edit “${content.label}”`, main: postForm(content, request, 'Save', body) };
}

function staleWarning(content: Content): Html {
  const saved = getFieldsInOrder(content.schema).map(
    ([, field]) =>
      html`<dt>${field.title}</dt>
        <dd class="text">${String(field.get(content) ?? '')}</dd>`,
  );
  return html`${notice('This was changed after you opened the form, so your version is not saved yet. It is kept below: save again to replace theirs.')}
    <details class="saved">
      <summary>What is saved now</summary>
      <dl>${saved}</dl>
    </details>`;
}

function save(content: Content, request: PostRequest): Reply {
  const { form, tx } = request;
  const result = safeParse(content.schema, form);
  // A post without a revision, such as a script's, asks for no check.
  const isStale = form.has('revision') && form.get('revision') !== String(tx.revisionOf(content));

  if (result.success && !isStale) {
    Object.assign(content, result.value);
    notify(new ContentEdited(content));
    return { redirect: urlOf(content) };
  }
  const screen = editForm(content, request, { typed: form, issues: result.issues ?? [] });
  if (isStale) return { ...screen, main: html`${staleWarning(content)} ${screen.main}`, status: 409 };
  return { ...screen, status: 422 };
}

export const edit = definePlugin('edit', (registry) => {
  const name = 'edit';
  registry.registerAdapter(editForm, { required: [Content, GetRequest], provided: IView, name });
  registry.registerAdapter(save, { required: [Content, PostRequest], provided: IView, name });
  registry.registerAdapter((content) => ({ label: 'Edit', url: urlOf(content, { view: name }) }), {
    required: [Content],
    provided: IButton,
    name,
  });
});
