// The panel "Why this view?". It asks the question that publish.ts asked, and shows how it was decided.
import { explainAdapter, type Candidate } from 'adaptree/component';
import { getPath } from 'adaptree/location';
import { html } from 'hono/html';
import type { Content } from '../content.js';
import { IView, type Html } from '../contracts.js';
import type { WebRequest } from '../requests.js';
import { whyTheCallerMay } from './why-may.js';

function row({ registration, registry, plugin, reason }: Candidate): Html {
  const required = registration.required.map(({ name }) => name).join(', ');
  return html`<dd>
    The plugin <strong>${plugin}</strong>, in <code>${registry}</code>
    <small>For ${required}: ${reason}.</small>
  </dd>`;
}

const section = (title: string, candidates: readonly Candidate[]): Html | undefined =>
  candidates.length > 0
    ? html`<dt>${title}</dt>
        ${candidates.map(row)}`
    : undefined;

export async function whyThisView(content: Content, request: WebRequest): Promise<Html> {
  const explanation = explainAdapter([content, request], IView, request.viewName);
  const { registries, candidates, wrappers } = explanation;
  const winners = candidates.filter(({ won }) => won);
  const losers = candidates.filter(({ won, registration }) => !won && registration.name === request.viewName);

  return html`<aside class="why" aria-labelledby="why">
    <h2 id="why">Why this view?</h2>
    <dl>
      <dt>Path</dt>
      <dd><code>${getPath(content)}</code></dd>
      <dt>Sites, nearest first</dt>
      <dd class="sites">${registries.map((name) => html`<code>${name}</code>`)}</dd>
      ${section('The view comes from', winners)} ${section('It is wrapped by', wrappers)}
    </dl>
    ${await whyTheCallerMay(content, request)}
    <details>
      <summary>All that <code>explainAdapter</code> says</summary>
      <dl>${section('Passed over', losers)}</dl>
      <pre tabindex="0">${String(explanation)}</pre>
    </details>
  </aside>`;
}
