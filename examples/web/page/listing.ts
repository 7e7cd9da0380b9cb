// The children of a folder, a page of them at a time, with the buttons to select and to reorder them.
import { html } from 'hono/html';
import type { Content, Folder } from '../content.js';
import type { Html } from '../contracts.js';
import { mayUse } from '../guard.js';
import type { WebRequest } from '../requests.js';
import { actionOf, urlOf } from '../urls.js';
import { link, PAGE_SIZE, summaryOf, tags } from './parts.js';

/** The name after which the page that has this child starts, or `undefined` for the first page. */
export async function startOfPageWith(name: string, folder: Folder, { tx }: WebRequest): Promise<string | undefined> {
  let after: string | undefined;
  for (;;) {
    const names = (await tx.children(folder, { after, limit: PAGE_SIZE })).map(([each]) => each);
    if (names.length < PAGE_SIZE || names.includes(name)) return after;
    after = names.at(-1);
  }
}

/** `?after=` starts a page after a child, and `?with=` shows the page that has it. */
async function startOfPage(folder: Folder, request: WebRequest): Promise<string | undefined> {
  const { tx, query } = request;
  const name = query.get('with') ?? query.get('after');
  // If that child is gone, the listing starts at the top.
  if (!name || !(await tx.get(folder, name))) return undefined;
  const hasFollowers = !query.has('with') && (await tx.children(folder, { after: name, limit: 1 })).length > 0;
  return hasFollowers ? name : startOfPageWith(name, folder, request);
}

function row(child: Content, request: WebRequest, isFirst: boolean, isLast: boolean): Html {
  const id = request.tx.idOf(child);
  const mayArrange = mayUse(request, child, 'up');
  const arrow = (view: string, sign: string, isOff: boolean): Html => {
    const url = actionOf(child, request, { view });
    const label = `Move ${child.label} ${view}`;
    return html`<button id="${view}-${id}" formaction="${url}" aria-label="${label}" ${isOff && 'disabled'}>
      ${sign}
    </button>`;
  };
  return html`<li>
    ${mayArrange && html`<input type="checkbox" name="ids" value="${id}" aria-label="Select ${child.label}" />`}
    <div>${link(child)} <code>${child.name}</code> ${tags(child)} <small>${summaryOf(child)}</small></div>
    ${mayArrange && html`<span class="controls">${arrow('up', '↑', isFirst)} ${arrow('down', '↓', isLast)}</span>`}
  </li>`;
}

export async function listing(folder: Folder, request: WebRequest): Promise<Html> {
  const { tx } = request;
  const maySelect = mayUse(request, folder, 'select');
  const count = await tx.count(folder);
  if (count === 0)
    return html`<p class="empty">Nothing is here yet. ${maySelect && 'Add something with the toolbar.'}</p>`;

  const after = await startOfPage(folder, request);
  const children = await tx.children(folder, { after, limit: PAGE_SIZE + 1 });
  const shown = children.slice(0, PAGE_SIZE);
  const rows = shown.map(([, child], index) =>
    row(child, request, index === 0 && !after, index === children.length - 1),
  );
  const moreAfter = children.length > shown.length && shown.at(-1)?.[0];
  // Enter on a checkbox presses the first button of its form, which must not be an arrow.
  const selection = html`<small>With those that are ticked:</small>
    <button name="mode" value="copy">Copy</button>
    <button name="mode" value="move">Cut</button>`;
  return html`<form method="post" action="${actionOf(folder, request, { view: 'select' })}">
      <p class="selection">
        <small class="count"
          >${shown.length < count && `${shown.length} of `}${count} ${count === 1 ? 'item' : 'items'}</small
        >
        ${maySelect && selection}
      </p>
      <ul class="listing">
        ${rows}
      </ul>
    </form>
    <p class="pager">
      ${after && html`<a href="${urlOf(folder, { with: after })}">Show the previous ones</a>`}
      ${moreAfter && html`<a href="${urlOf(folder, { after: moreAfter })}">Show the next ones</a>`}
    </p>`;
}
