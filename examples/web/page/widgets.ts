// The input for each kind of field. The most specific adapter wins.
import { definePlugin } from 'adaptree/component';
import { IBool, IChoice, IField, IText, ITextLine, IVocabularyTokenized } from 'adaptree/schema';
import { html } from 'hono/html';
import { IWidget, type Html } from '../contracts.js';

const line = (attributes: Html, value: unknown): Html => html`<input ${attributes} value="${value}" />`;

// A browser drops one line break after the opening tag, so one is added for it to drop.
const area = (attributes: Html, value: unknown): Html =>
  html`<textarea ${attributes} rows="8">${'\n'}${value}</textarea>`;

const checkbox = (attributes: Html, value: unknown): Html =>
  html`<input ${attributes} type="checkbox" ${value ? 'checked' : ''} />`;

export const widgets = definePlugin('widgets', (registry) => {
  const provided = IWidget;
  registry.registerAdapter(() => line, { required: [IField], provided });
  registry.registerAdapter(() => area, { required: [IText], provided });
  // A line is a kind of text, so it would get the area.
  registry.registerAdapter(() => line, { required: [ITextLine], provided });
  registry.registerAdapter(() => checkbox, { required: [IBool], provided });
  registry.registerAdapter(
    (field) => (attributes, value) => {
      const options = [...IVocabularyTokenized(field.vocabulary)].map(({ token, title, value: choice }) => {
        const selected = value === choice || value === token ? 'selected' : '';
        return html`<option value="${token}" ${selected}>${title ?? token}</option>`;
      });
      return html`<select ${attributes}>
        ${options}
      </select>`;
    },
    { required: [IChoice], provided },
  );
});
