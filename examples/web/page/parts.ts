// Small pieces of markup that several views use.
import { subscribers } from 'adaptree/component';
import { html } from 'hono/html';
import type { Content } from '../content.js';
import { ITag, type Button, type Html } from '../contracts.js';
import type { WebRequest } from '../requests.js';
import { actionOf, urlOf } from '../urls.js';

/** How many items a list shows at a time. As many ids surely fit into the clipboard's cookie. */
export const PAGE_SIZE = 50;

export const link = (content: Content): Html => html`<a href="${urlOf(content)}">${content.label}</a>`;

export const notice = (message: string): Html => html`<p class="notice" role="alert">${message}</p>`;

export const tags = (content: Content): Html[] =>
  subscribers([content], ITag).map((tag) => html`<span class="tag">${tag}</span> `);

export function time(when: Date): Html {
  const text = when.toISOString();
  return html`<time datetime="${text}">${text.slice(0, 10)} ${text.slice(11, 16)} UTC</time>`;
}

export function button(shown: Content, request: WebRequest, given: Button): Html {
  const { label, view, content = shown, posts } = given;
  const query = { view, ...given.query };
  if (!posts) return html`<a class="button" href="${urlOf(content, query)}">${label}</a>`;
  return html`<form method="post" action="${actionOf(content, request, query)}"><button>${label}</button></form>`;
}

/** The start of the content's text, for a list. */
export function summaryOf({ body }: Content): string {
  const [start = ''] = /.{1,120}/u.exec(body ?? '') ?? [];
  return start.length < 120 ? start : `${start}…`;
}

export function htmlDocument(title: string, look: string, body: Html): Html {
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title}</title>
        <link rel="stylesheet" href="/?style" />
      </head>
      <body class="${look}">
        ${body}
      </body>
    </html>`;
}
