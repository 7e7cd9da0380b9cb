// The children of a folder, a page of them at a time, with the buttons to select and to reorder them.
import { html } from 'hono/html';
import { isTenant, Page, type Content, type Folder } from '../content.js';
import type { Html, WebRequest } from '../contracts.js';
import { featuresOf } from '../tenants.js';
import { urlOf } from '../urls.js';
import { MOST_SELECTED } from './clipboard.js';
import { link, summaryOf } from './parts.js';

function tagsOf(content: Content): string[] {
  if (isTenant(content)) return featuresOf(content).map(({ title }) => title);
  return [content instanceof Page ? 'Page' : 'Folder'];
}

function row(child: Content, { tx, query }: WebRequest, isFirst: boolean, isLast: boolean): Html {
  const id = tx.idOf(child);
  const arrow = (view: string, sign: string, isOff: boolean): Html => {
    const url = urlOf(child, { view, after: query.get('after') ?? '' });
    const label = `Move ${child.label} ${view}`;
    return html`<button id="${view}-${id}" formaction="${url}" aria-label="${label}" ${isOff && 'disabled'}>
      ${sign}
    </button>`;
  };
  return html`<li>
    <input type="checkbox" name="ids" value="${id}" aria-label="Select ${child.label}" />
    <div>
      ${link(child)} <code>${child.name}</code> ${tagsOf(child).map((tag) => html`<span class="tag">${tag}</span> `)}
      <small>${summaryOf(child)}</small>
    </div>
    ${arrow('up', '↑', isFirst)} ${arrow('down', '↓', isLast)}
  </li>`;
}

export async function listing(folder: Folder, request: WebRequest): Promise<Html> {
  const { tx, query } = request;
  // If the child that the page should start after is gone, it starts at the top.
  const asked = query.get('after');
  const after = asked && (await tx.get(folder, asked)) ? asked : undefined;
  const children = await tx.children(folder, { after, limit: MOST_SELECTED + 1 });
  if (children.length === 0) return html`<p class="empty">Nothing is here yet. Add something with the toolbar.</p>`;

  const shown = children.slice(0, MOST_SELECTED);
  const rows = shown.map(([, child], index) =>
    row(child, request, index === 0 && !after, index === children.length - 1),
  );
  const moreAfter = children.length > shown.length && shown.at(-1)?.[0];
  const select = urlOf(folder, { view: 'select' });
  // Enter on a checkbox presses the first button of its form, which must not be an arrow.
  return html`<form method="post" action="${select}">
      <p class="selection">
        <small>With those that are ticked:</small>
        <button name="mode" value="copy">Copy</button>
        <button name="mode" value="move">Cut</button>
      </p>
      <ul class="listing">
        ${rows}
      </ul>
    </form>
    ${moreAfter && html`<p><a href="${urlOf(folder, { after: moreAfter })}">Show the next ones</a></p>`}`;
}
