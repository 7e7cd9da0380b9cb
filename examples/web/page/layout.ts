// What goes around every view.
import { getAdapters, getUtility } from 'adaptree/component';
import { html } from 'hono/html';
import { tenantOf, trailOf, type Content } from '../content.js';
import { IBrand, IButton, type Button, type Html, type Screen, type WebRequest } from '../contracts.js';
import { clipboardBar } from './clipboard.js';
import { htmlDocument, link } from './parts.js';
import { whyThisView } from './why.js';

function button({ label, url, posts }: Button): Html {
  if (posts) return html`<form method="post" action="${url}"><button>${label}</button></form>`;
  return html`<a class="button" href="${url}">${label}</a>`;
}

/** It knows no button. Each is registered beside its view, and says where in the row it goes. */
function toolbar(content: Content): Html {
  const buttons = [...getAdapters([content], IButton).values()];
  return html`<nav class="toolbar" aria-label="Toolbar">${buttons.map(button)}</nav>`;
}

export async function layout(content: Content, request: WebRequest, screen: Screen): Promise<Html> {
  const { motto, look } = getUtility(IBrand);
  const { heading = content.label, text, main } = screen;
  const tenant = tenantOf(content);
  const body = html`<a class="skip" href="#content">Skip to the content</a>
    <header>
      <p class="brand">${tenant ? tenant.label : 'adaptree showcase'}</p>
      <nav class="trail" aria-label="Breadcrumbs">${trailOf(content).map(link)}</nav>
    </header>
    ${toolbar(content)} ${await clipboardBar(content, request)}
    <div class="columns">
      <main id="content">
        <h1>${heading}</h1>
        ${text && html`<div class="text">${text}</div>`} ${main}
      </main>
      ${whyThisView(content, request)}
    </div>
    <footer>${motto}. There is no login: whoever can open this page can change it.</footer>`;
  return htmlDocument(`${heading} · ${tenant?.label ?? 'adaptree'}`, tenant ? look : 'home', body);
}
