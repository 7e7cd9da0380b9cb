// The clipboard is a cookie with ids, which stay right when their content is renamed or moved.
import { defineInterface, type Provided } from 'adaptree/interface';
import { ASCIILine, Choice, List, safeParse } from 'adaptree/schema';
import { html } from 'hono/html';
import { Content, Folder } from '../content.js';
import type { Html, WebRequest } from '../contracts.js';
import { urlOf } from '../urls.js';

/** As many ids as surely fit into a cookie. */
export const MOST_SELECTED = 50;

export const IClipboard = defineInterface('web.IClipboard', {
  members: {
    mode: new Choice({ values: ['copy', 'move'] }),
    ids: new List({ valueType: new ASCIILine({ maxLength: 40 }), minLength: 1, maxLength: MOST_SELECTED }),
  },
});

export function writeClipboard({ mode, ids }: Provided<typeof IClipboard>): string {
  const cookie = new URLSearchParams({ mode });
  for (const id of ids) cookie.append('ids', id);
  return cookie.toString();
}

export interface Clipboard {
  mode: 'copy' | 'move';
  /** Those that have not been deleted since. */
  items: Content[];
}

export async function readClipboard({ tx, clipboard }: WebRequest): Promise<Clipboard | undefined> {
  const result = safeParse(IClipboard, new URLSearchParams(clipboard));
  if (!result.success) return undefined;
  const found = await Promise.all(result.value.ids.map((id) => tx.byId(id, { as: Content })));
  const items = found.filter((item) => item !== undefined);
  return items.length > 0 ? { mode: result.value.mode, items } : undefined;
}

export async function clipboardBar(content: Content, request: WebRequest): Promise<Html | undefined> {
  const clipboard = await readClipboard(request);
  if (!clipboard) return undefined;
  const labels = clipboard.items.map(({ label }) => `“${label}”`).join(', ');
  const paste = html`<button class="primary">${clipboard.mode === 'copy' ? 'Paste here' : 'Move here'}</button>`;
  return html`<form
    class="clipboard"
    aria-label="Clipboard"
    method="post"
    action="${urlOf(content, { view: 'paste' })}"
  >
    <p>Ready to ${clipboard.mode}: ${labels}. Open the folder that you want.</p>
    ${content instanceof Folder && paste}
    <button formaction="${urlOf(content, { view: 'forget' })}">Clear</button>
  </form>`;
}
