// The clipboard is a cookie with ids, which stay right when their content is renamed or moved.
import { defineInterface, type Provided } from 'adaptree/interface';
import { ASCIILine, Choice, List, safeParse } from 'adaptree/schema';
import { html } from 'hono/html';
import { Content, Folder } from '../content.js';
import type { Html } from '../contracts.js';
import { mayUse } from '../guard.js';
import type { WebRequest } from '../requests.js';
import { actionOf } from '../urls.js';
import { PAGE_SIZE } from './parts.js';

export const IClipboard = defineInterface('web.IClipboard', {
  members: {
    mode: new Choice({ values: ['copy', 'move'] }),
    ids: new List({ valueType: new ASCIILine({ maxLength: 40 }), minLength: 1, maxLength: PAGE_SIZE }),
  },
});

export function writeClipboard({ mode, ids }: Provided<typeof IClipboard>): string {
  const cookie = new URLSearchParams({ mode });
  for (const id of ids) cookie.append('ids', id);
  return cookie.toString();
}

export interface Clipboard {
  mode: 'copy' | 'move';
  /** Those that have not been deleted since, and that the caller may view. */
  items: Content[];
}

export async function readClipboard({ tx }: WebRequest, text: string): Promise<Clipboard | undefined> {
  const result = safeParse(IClipboard, new URLSearchParams(text));
  if (!result.success) return undefined;
  const found = await Promise.all(result.value.ids.map((id) => tx.byId(id, { as: Content })));
  const items = found.filter((item) => item !== undefined);
  return items.length > 0 ? { mode: result.value.mode, items } : undefined;
}

/** Its form holds what it shows, as another tab may change the cookie. */
export async function clipboardBar(content: Content, request: WebRequest): Promise<Html | undefined> {
  const clipboard = await readClipboard(request, request.visit.clipboard);
  if (!clipboard) return undefined;
  const { mode, items } = clipboard;
  const labels = items.map(({ label }) => `“${label}”`).join(', ');
  const canPaste = content instanceof Folder && mayUse(request, content, 'paste');
  return html`<form
    class="clipboard"
    aria-label="Clipboard"
    method="post"
    action="${actionOf(content, request, { view: 'paste' })}"
  >
    <input
      type="hidden"
      name="shown"
      value="${writeClipboard({ mode, ids: items.map((item) => request.tx.idOf(item)) })}"
    />
    <p>Ready to ${mode}: ${labels}. Open the folder that you want.</p>
    ${canPaste && html`<button class="primary">${mode === 'copy' ? 'Paste here' : 'Move here'}</button>`}
    <button formaction="${actionOf(content, request, { view: 'forget' })}">Clear</button>
  </form>`;
}
