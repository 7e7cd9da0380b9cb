// A form that changes something says which version it was made from, so that it cannot undo a newer change unseen.
import { createHash } from 'node:crypto';
import { html } from 'hono/html';
import type { Content } from '../content.js';
import type { Html, Reply, Screen } from '../contracts.js';
import type { GetRequest, PostRequest, WebRequest } from '../requests.js';
import { urlOf } from '../urls.js';
import { formScreen, type Form } from './forms.js';
import { notice } from './parts.js';

const WARNING =
  'This was changed after you opened the form, so your version is not saved yet. ' +
  'It is kept below: save again to replace theirs.';

export interface VersionedForm extends Form {
  /** Stands for what the form changes, as that is now. */
  revision: string;
  /** That in words, for the warning. */
  saved: [title: string, value: string][];
}

export function revisionOf(content: Content, { tx }: WebRequest): string {
  return String(tx.revisionOf(content));
}

/** The revision of what is no part of a node's record, such as its name or a list. */
export function digestOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 16);
}

/** A post without a revision, such as a script's, asks for no check. */
export function isStale(request: PostRequest, revision: string): boolean {
  return (request.value('revision') ?? revision) !== revision;
}

function staleWarning(saved: VersionedForm['saved']): Html {
  const rows = saved.map(
    ([title, value]) =>
      html`<dt>${title}</dt>
        <dd class="text">${value}</dd>`,
  );
  return html`${notice(WARNING)}
    <details class="saved">
      <summary>What is saved now</summary>
      <dl>${rows}</dl>
    </details>`;
}

function screenOf(content: Content, request: WebRequest, form: Form, revision: string): Screen {
  const body = html`<input type="hidden" name="revision" value="${revision}" /> ${form.body}`;
  return formScreen(content, request, { ...form, body });
}

/**
 * On Back, a browser fetches a form afresh and puts the old typing into it. So the revision has to be in the address,
 * which is the one thing that stays as old as the typing.
 */
export function openForm(content: Content, request: GetRequest, form: VersionedForm): Reply {
  const opened = request.value('revision');
  if (opened !== undefined || !request.visit.isNavigation) {
    return screenOf(content, request, form, opened ?? form.revision);
  }
  const query = { ...Object.fromEntries(request.query), for: request.tx.idOf(content), revision: form.revision };
  return { redirect: urlOf(content, query) };
}

/** The form of a post that was stale or wrong. Whoever has seen the warning may save over the newer change. */
export function returnForm(content: Content, request: PostRequest, form: VersionedForm): Screen {
  if (!isStale(request, form.revision)) return { ...screenOf(content, request, form, form.revision), status: 422 };
  return { ...screenOf(content, request, { ...form, warning: staleWarning(form.saved) }, form.revision), status: 409 };
}
