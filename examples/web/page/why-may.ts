// The part of the panel that says why the caller may, or may not.
import { explain, view, type Permission } from 'adaptree/security';
import { html } from 'hono/html';
import type { Content } from '../content.js';
import type { Html } from '../contracts.js';
import { edit, manage } from '../policy.js';
import type { WebRequest } from '../requests.js';
import { callerInWords, entryInWords, originOf } from './words.js';

async function row(permission: Permission, content: Content, request: WebRequest): Promise<Html> {
  const { allowed, steps } = explain(request.visit.caller, permission, content);
  const entries = steps.flatMap(({ requiredBy, decidedBy }) => [requiredBy ?? [], decidedBy ?? []].flat());
  const reasons = entries.map(
    async (placed) =>
      html`<small>${await entryInWords(placed.entry, request)}. From ${originOf(placed, request)}.</small>`,
  );
  return html`<dd>
    <b>${allowed ? 'May' : 'May not'} ${permission.title.toLowerCase()}</b>
    ${await Promise.all(reasons)} ${!steps.at(-1)?.decidedBy && html`<small>No entry here or above grants it.</small>`}
  </dd>`;
}

export async function whyTheCallerMay(content: Content, request: WebRequest): Promise<Html> {
  const rows = [view, edit, manage].map((permission) => row(permission, content, request));
  return html`<dl class="rights">
    <dt>You are ${await callerInWords(request.visit.caller.id, request)}</dt>
    ${await Promise.all(rows)}
  </dl>`;
}
