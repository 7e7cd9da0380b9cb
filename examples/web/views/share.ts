// The sharing page: who has which role here, and what is inherited from where.
import { definePlugin } from 'adaptree/component';
import { allow, entriesAt, everyone, group, stopInheriting, type Entry, type Principal } from 'adaptree/security';
import { html } from 'hono/html';
import { Content, type Folder } from '../content.js';
import { IButton, IView, type Html, type Reply } from '../contracts.js';
import { guard, toManage } from '../guard.js';
import { digestOf, isStale, openForm, returnForm, type VersionedForm } from '../page/stale.js';
import { groupsAround } from '../page/view-as.js';
import { entryInWords, originOf, principalInWords } from '../page/words.js';
import { customer, editor, reader, sharing } from '../policy.js';
import { GetRequest, PostRequest, type WebRequest } from '../requests.js';
import { urlOf } from '../urls.js';
import { belowRoot } from './below-root.js';

const ROLES = [reader, customer, editor];
const fieldOf = ({ id = 'everyone' }: Principal): string => `role:${id}`;

/** Those that have a role are always among them, so that saving drops nobody unseen. */
async function principalsFor(content: Content, request: WebRequest): Promise<Principal[]> {
  const named = sharing.get(content).flatMap((entry) => (entry.kind === 'allow' && entry.principal.id) || []);
  return [everyone, ...[...new Set([...(await groupsAround(content, request)), ...named])].map((id) => group(id))];
}

async function roleInput(principal: Principal, entries: readonly Entry[], request: WebRequest): Promise<Html> {
  const own = entries.flatMap((entry) =>
    entry.kind === 'allow' && entry.principal.id === principal.id ? entry.permissions : [],
  );
  const options = ROLES.map(
    ({ id, title }) =>
      html`<option value="${id}" ${own.some((role) => role.id === id) && 'selected'}>${title}</option>`,
  );
  return html`<p class="role">
    <label for="${fieldOf(principal)}">${await principalInWords(principal, request)}</label>
    <select id="${fieldOf(principal)}" name="${fieldOf(principal)}">
      <option value="">No role from here</option>
      ${options}
    </select>
  </p>`;
}

async function otherEntries(content: Content, request: WebRequest): Promise<Html> {
  const rows = entriesAt(content)
    .filter(({ node, list }) => node !== content || list !== sharing.id)
    .map(
      async (placed) =>
        html`<li>
          <span>${await entryInWords(placed.entry, request)}</span>
          <small>${placed.node === content ? 'Set on' : 'Inherited from'} ${originOf(placed, request)}</small>
        </li>`,
    );
  return html`<h2>What else counts here</h2>
    <ul class="entries">
      ${await Promise.all(rows)}
    </ul>`;
}

async function sharingForm(content: Content, request: WebRequest, entries: readonly Entry[]): Promise<VersionedForm> {
  const roles = (await principalsFor(content, request)).map((each) => roleInput(each, entries, request));
  const isPrivate = entries.some(({ kind }) => kind === 'stopInheriting');
  const saved = await Promise.all(sharing.get(content).map((entry) => entryInWords(entry, request)));
  return {
    heading: `Sharing of “${content.label}”`,
    submit: 'Save',
    body: html`<fieldset>
        <legend>Roles, here and below</legend>
        ${await Promise.all(roles)}
      </fieldset>
      <label class="switch">
        <input type="checkbox" name="private" ${isPrivate && 'checked'} />
        <span><strong>Private</strong> <small>Inherit only what is marked “always” below.</small></span>
      </label>
      ${await otherEntries(content, request)}`,
    revision: digestOf(sharing.get(content)),
    saved: [['Sharing', saved.join('\n') || 'Only what is inherited']],
  };
}

async function open(content: Content, _folder: Folder, request: GetRequest): Promise<Reply> {
  return openForm(content, request, await sharingForm(content, request, sharing.get(content)));
}

async function save(content: Content, _folder: Folder, request: PostRequest): Promise<Reply> {
  const entries: Entry[] = (await principalsFor(content, request)).flatMap((principal) =>
    ROLES.filter(({ id }) => id === request.value(fieldOf(principal))).map((role) => allow(principal, role)),
  );
  if (request.form.has('private')) entries.push(stopInheriting());
  if (isStale(request, digestOf(sharing.get(content)))) {
    return returnForm(content, request, await sharingForm(content, request, entries));
  }
  sharing.set(content, entries);
  return { redirect: urlOf(content), message: { text: 'The sharing is saved. Try it with “View as”.' } };
}

export const share = definePlugin('sharing', (registry) => {
  const name = 'sharing';
  const button = () => ({ label: 'Sharing', view: name });
  guard(registry, toManage, name);
  registry.registerAdapter(belowRoot(open), { required: [Content, GetRequest], provided: IView, name });
  registry.registerAdapter(belowRoot(save), { required: [Content, PostRequest], provided: IView, name });
  registry.registerAdapter(belowRoot(button), { required: [Content], provided: IButton, name });
});
