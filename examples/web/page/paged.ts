// A list that the store gives a part at a time, by a cursor.
import { InvalidArgumentError } from 'adaptree/interface';
import { html } from 'hono/html';
import type { Content } from '../content.js';
import type { Html } from '../contracts.js';
import type { WebRequest } from '../requests.js';
import { urlOf } from '../urls.js';

export interface Part {
  rows: Html[];
  /** The cursor of the next part, unless this is the last. */
  next: string | undefined;
}

type ReadPart = (after: string | undefined) => Promise<Part>;

/** A cursor that has been tampered with leads to the start. */
async function readFrom(after: string | undefined, read: ReadPart): Promise<Part> {
  try {
    return await read(after);
  } catch (error) {
    if (after === undefined || !(error instanceof InvalidArgumentError)) throw error;
    return read(undefined);
  }
}

export async function paged(content: Content, { query }: WebRequest, ifEmpty: string, read: ReadPart): Promise<Html> {
  const { after, ...others } = Object.fromEntries(query);
  const { rows, next } = await readFrom(after, read);
  return html`${rows.length === 0 && html`<p class="empty">${ifEmpty}</p>`}
    <ul class="listing">
      ${rows}
    </ul>
    <p class="pager">
      ${after && html`<a href="${urlOf(content, others)}">Back to the start</a>`}
      ${next && html`<a href="${urlOf(content, { ...others, after: next })}">Show the next ones</a>`}
    </p>`;
}
