// What goes around every view.
import { getAdapters, getUtility } from 'adaptree/component';
import { view } from 'adaptree/security';
import { html } from 'hono/html';
import { tenantOf, trailOf, type Content } from '../content.js';
import { IBrand, IButton, type Html, type Screen } from '../contracts.js';
import { mayUse } from '../guard.js';
import type { WebRequest } from '../requests.js';
import { clipboardBar } from './clipboard.js';
import { button, htmlDocument, link } from './parts.js';
import { viewAsSwitch } from './view-as.js';
import { whyThisView } from './why.js';

/** It knows no button. Each is registered beside its view, and says where in the row it goes. */
function toolbar(content: Content, request: WebRequest): Html | undefined {
  const buttons = [...getAdapters([content], IButton).values()]
    .filter((each) => mayUse(request, each.content ?? content, each.view))
    .map((each) => button(content, request, each));
  return buttons.length > 0 ? html`<nav class="toolbar" aria-label="Toolbar">${buttons}</nav>` : undefined;
}

function messageBar(content: Content, request: WebRequest): Html | undefined {
  const { text, undo } = request.visit.message ?? {};
  if (!text) return undefined;
  const undoButton =
    undo && button(content, request, { label: 'Undo', view: 'untrash', query: { id: undo }, posts: true });
  return html`<div class="message">
    <p role="status">${text}</p>
    ${undoButton}
  </div>`;
}

export async function layout(content: Content, request: WebRequest, screen: Screen): Promise<Html> {
  const { motto, look } = getUtility(IBrand);
  const { heading = content.label, text, main, isForm } = screen;
  // The folders above are there whoever may view them, so this is for us to ask.
  const trail = trailOf(content).filter((each) => request.may(view, each));
  const tenant = tenantOf(content);
  const brand = tenant && trail.includes(tenant) ? tenant.label : 'adaptree showcase';
  const bars = !isForm && [
    toolbar(content, request),
    await clipboardBar(content, request),
    messageBar(content, request),
  ];

  const body = html`<a class="skip" href="#content">Skip to the content</a>
    <header>
      <div>
        <p class="brand">${brand}</p>
        <nav class="trail" aria-label="Breadcrumbs">${trail.map(link)}</nav>
      </div>
      ${!isForm && (await viewAsSwitch(content, request))}
    </header>
    ${bars}
    <div class="columns">
      <main id="content">
        <h1>${heading}</h1>
        ${text && html`<div class="text">${text}</div>`} ${main}
      </main>
      ${await whyThisView(content, request)}
    </div>
    <footer>${motto}. There is no login: whoever can open this page can be its administrator.</footer>`;
  return htmlDocument(`${heading} · ${brand}`, tenant ? look : 'home', body);
}
