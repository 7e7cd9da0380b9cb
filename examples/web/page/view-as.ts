// The switch that stands in for a login.
import { html } from 'hono/html';
import { ADMINISTRATOR, groupOf, JOBS, VISITOR } from '../callers.js';
import { tenantOf, type Content } from '../content.js';
import type { Html } from '../contracts.js';
import type { WebRequest } from '../requests.js';
import { actionOf } from '../urls.js';
import { PAGE_SIZE } from './parts.js';
import { callerInWords } from './words.js';

/** The groups of the content's own tenant, and then of the first tenants that the caller may view. */
export async function groupsAround(content: Content, { tx }: WebRequest): Promise<string[]> {
  const listed = await tx.children(tx.root, { limit: PAGE_SIZE });
  const own = tenantOf(content);
  const tenants = new Set([...(own ? [own] : []), ...listed.map(([, tenant]) => tenant)]);
  return [...tenants].flatMap((tenant) => JOBS.map((job) => groupOf(job, tx.idOf(tenant))));
}

export async function viewAsSwitch(content: Content, request: WebRequest): Promise<Html> {
  const current = request.visit.caller.id ?? VISITOR;
  const personas = new Set([ADMINISTRATOR, VISITOR, ...(await groupsAround(content, request)), current]);
  const options = [...personas].map(
    async (persona) =>
      html`<option value="${persona}" ${persona === current && 'selected'}>
        ${await callerInWords(persona, request)}
      </option>`,
  );
  return html`<form class="view-as" method="post" action="${actionOf(content, request, { view: 'as' })}">
    <label for="persona">View as</label>
    <select id="persona" name="persona" aria-describedby="no-login" autocomplete="off">
      ${await Promise.all(options)}
    </select>
    <button>Switch</button>
    <small id="no-login">This is no login: anyone can be anyone.</small>
  </form>`;
}
