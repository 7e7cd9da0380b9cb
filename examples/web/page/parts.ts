// Small pieces of markup that several views use.
import { html } from 'hono/html';
import type { Content } from '../content.js';
import type { Html } from '../contracts.js';
import { urlOf } from '../urls.js';

export const link = (content: Content): Html => html`<a href="${urlOf(content)}">${content.label}</a>`;

export const notice = (message: string): Html => html`<p class="notice" role="alert">${message}</p>`;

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
