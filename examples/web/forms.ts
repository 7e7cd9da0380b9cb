import { definePlugin } from 'adaptree/component';
import {
  getFieldsInOrder,
  IBool,
  IChoice,
  IField,
  IText,
  ITextLine,
  IVocabularyTokenized,
  type Issue,
} from 'adaptree/schema';
import { html } from 'hono/html';
import type { Content } from './content.js';
import { IWidget, type Html } from './contracts.js';

const line = () => (name: string, value: unknown) => html`<input id="${name}" name="${name}" value="${value}" />`;

export const widgets = definePlugin('widgets', (registry) => {
  const provided = IWidget;
  registry.registerAdapter(line, { required: [IField], provided });
  registry.registerAdapter(line, { required: [ITextLine], provided });
  registry.registerAdapter(
    // A browser drops one line break after the opening tag, so one is added for it to drop.
    () => (name, value) => html`<textarea id="${name}" name="${name}" rows="8">${'\n'}${value}</textarea>`,
    { required: [IText], provided },
  );
  registry.registerAdapter(
    () => (name, value) => html`<input id="${name}" name="${name}" type="checkbox" ${value ? 'checked' : ''} />`,
    { required: [IBool], provided },
  );
  registry.registerAdapter(
    (field) => (name, value) => {
      const options = [...IVocabularyTokenized(field.vocabulary)].map(({ token, title, value: choice }) => {
        const selected = value === choice || value === token ? 'selected' : '';
        return html`<option value="${token}" ${selected}>${title ?? token}</option>`;
      });
      return html`<select id="${name}" name="${name}">
        ${options}
      </select>`;
    },
    { required: [IChoice], provided },
  );
});

/** The edit form of any content, from its schema. After a refusal it shows what was typed, and why beside each input. */
export function editForm(content: Content, typed?: FormData, issues: readonly Issue[] = []): Html {
  const messages = (name: string | undefined): Html[] =>
    issues.filter(({ path }) => path[0] === name).map(({ message }) => html`<span role="alert">${message}</span>`);
  const rows = getFieldsInOrder(content.schema).map(([name, field]) => {
    const input = IWidget(field.bind(content))(name, typed ? typed.get(name) : field.get(content));
    return html`<p><label for="${name}">${field.title}</label> ${input} ${messages(name)}</p>`;
  });
  return html`<form method="post">${messages(undefined)} ${rows} <button>Save</button></form>`;
}
