// Draws the form of any schema.
import type { Interface } from 'adaptree/interface';
import { getFieldsInOrder, type Issue } from 'adaptree/schema';
import { html } from 'hono/html';
import type { Content } from '../content.js';
import { IWidget, type Html, type Screen } from '../contracts.js';
import type { WebRequest } from '../requests.js';
import { actionOf, urlOf } from '../urls.js';

/** A form that came back, and what is wrong with it. */
export interface Sent {
  typed: FormData | URLSearchParams;
  issues: readonly Issue[];
}

/** A labelled input for each field. It has the object's value, or else what was typed, with the reason beside it. */
export function inputs(schema: Interface<object>, object: object, sent?: Sent): Html[] {
  return getFieldsInOrder(schema).map(([name, field]) => {
    const messages = (sent?.issues ?? []).filter(({ path }) => path[0] === name).map(({ message }) => message);
    const isInvalid = messages.length > 0;
    const state = isInvalid && html`aria-invalid="true" aria-describedby="${name}-error" autofocus`;
    const value = sent ? sent.typed.get(name) : field.query(object);
    return html`<p class="field">
      <label for="${name}">${field.title}</label>
      ${IWidget(field.bind(object))(html`id="${name}" name="${name}" ${state}`, value)}
      ${isInvalid && html`<span role="alert" id="${name}-error">${messages.join(' ')}</span>`}
      ${field.description && html`<small>${field.description}</small>`}
    </p>`;
  });
}

export interface Form {
  heading: string;
  submit: string;
  body: Html | Html[];
  /** Stands above the form. */
  warning?: Html | undefined;
}

/** A form that posts to the view which shows it. */
export function formScreen(content: Content, request: WebRequest, { heading, submit, body, warning }: Form): Screen {
  const main = html`${warning}
    <form method="post" action="${actionOf(content, request, { view: request.viewName })}">
      <input type="hidden" name="for" value="${request.tx.idOf(content)}" />
      ${body}
      <p class="actions"><button class="primary">${submit}</button> <a href="${urlOf(content)}">Cancel</a></p>
    </form>`;
  return { heading, main, isForm: true };
}
