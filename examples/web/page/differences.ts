// What differs between two versions of an item, word by word.
import { getNearestSite } from 'adaptree/location';
import { getFieldsInOrder } from 'adaptree/schema';
import { diffWordsWithSpace } from 'diff';
import { html } from 'hono/html';
import { Page, type Content } from '../content.js';
import type { Html } from '../contracts.js';
import type { WebRequest } from '../requests.js';

/** Comparing takes time by the square of this. Texts that differ more are shown one after the other. */
const MOST_CHANGED_WORDS = 1000;

/** The texts of a version's fields, by their titles. */
async function textsOf(version: Content, content: Content, { tx }: WebRequest): Promise<Map<string, string>> {
  const fields = getFieldsInOrder(version.schema);
  const texts = new Map(fields.map(([, field]) => [field.title, String(field.get(version) ?? '')]));
  if (version instanceof Page) {
    const next = await tx.resolve(version.next, { within: getNearestSite(content) });
    texts.set('Read next', next?.label ?? 'Nothing');
  }
  return texts;
}

function marked(before: string, after: string): Html | Html[] {
  const parts = diffWordsWithSpace(before, after, { maxEditLength: MOST_CHANGED_WORDS });
  if (!parts) return html`<del>${before}</del><ins>${after}</ins>`;
  return parts.map(({ value, added, removed }) => {
    if (added) return html`<ins>${value}</ins>`;
    return removed ? html`<del>${value}</del>` : html`${value}`;
  });
}

export async function differences(
  older: Content,
  newer: Content,
  content: Content,
  request: WebRequest,
): Promise<Html> {
  const before = await textsOf(older, content, request);
  const changed = [...(await textsOf(newer, content, request))].filter(([title, text]) => before.get(title) !== text);
  if (changed.length === 0) return html`<p>None of its fields.</p>`;
  const rows = changed.map(
    ([title, text]) =>
      html`<dt>${title}</dt>
        <dd class="text">${marked(before.get(title) ?? '', text)}</dd>`,
  );
  return html`<dl class="differences">${rows}</dl>`;
}
