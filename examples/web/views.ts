import { definePlugin, getUtility } from 'adaptree/component';
import { getName, getParents } from 'adaptree/location';
import { safeParse } from 'adaptree/schema';
import { copyTo } from 'adaptree/tree';
import { html } from 'hono/html';
import { Content, Folder, Page } from './content.js';
import { GetRequest, IBrand, IStore, IView, PostRequest, type Html, type Reply } from './contracts.js';
import { editForm, widgets } from './forms.js';

function urlOf(content: Content): string {
  const names = [content, ...getParents(content)].slice(0, -1).map((each) => getName(each) ?? '');
  return `/${names.reverse().map(encodeURIComponent).join('/')}`;
}

const link = (content: Content): Html => html`<a href="${urlOf(content)}">${content.title}</a>`;

export function layout(content: Content, main: Html): Html {
  const ancestors = getParents(content).filter((each) => each instanceof Content);
  const duplicate = html`<form method="post" action="?view=duplicate"><button>Duplicate</button></form>`;
  return html`<!doctype html>
    <html lang="en">
      <meta charset="utf-8" />
      <title>${content.title}</title>
      <link rel="stylesheet" href="/?style" />
      <nav>${ancestors.reverse().map((each) => html`${link(each)} / `)}</nav>
      <h1>${content.title}</h1>
      <main>${main}</main>
      <menu><a href="?view=edit">Edit</a> ${content.parent ? duplicate : ''}</menu>
      <footer>${getUtility(IBrand).motto}</footer>
    </html>`;
}

function showFolder(folder: Folder): Reply {
  const items = [...folder].map(([name, child]) => html`<li>${link(child)} <small>${name}</small></li>`);
  return {
    body: layout(
      folder,
      html`<ul>
        ${items}
      </ul>`,
    ),
  };
}

function showPage(page: Page): Reply {
  const facts = `${page.featured ? 'Featured, for' : 'For'} ${page.audience}; ${page.minutes} min`;
  return {
    body: layout(
      page,
      html`<article>${page.body}</article>
        <small>${facts}</small>`,
    ),
  };
}

function saveEdit(content: Content, { form }: PostRequest): Reply {
  const result = safeParse(content.schema, form);
  if (!result.success) return { body: layout(content, editForm(content, form, result.issues)), status: 422 };
  getUtility(IStore).change(() => Object.assign(content, result.value));
  return { redirect: urlOf(content) };
}

/** Declines for the root, which has no parent to hold a copy. */
function duplicate(content: Content): Reply | undefined {
  const parent = content.acquire(Folder);
  if (!parent) return undefined;
  const name = getUtility(IStore).change(() => copyTo(content, parent));
  return { redirect: urlOf(parent.getOrThrow(name)) };
}

export const views = definePlugin(
  'views',
  (registry) => {
    const provided = IView;
    registry.registerUtility({ motto: 'Built with adaptree' }, { provided: IBrand });
    registry.registerAdapter(showFolder, { required: [Folder, GetRequest], provided });
    registry.registerAdapter(showPage, { required: [Page, GetRequest], provided });
    registry.registerAdapter((content) => ({ body: layout(content, editForm(content)) }), {
      required: [Content, GetRequest],
      provided,
      name: 'edit',
    });
    registry.registerAdapter(saveEdit, { required: [Content, PostRequest], provided, name: 'edit' });
    registry.registerAdapter(duplicate, { required: [Content, PostRequest], provided, name: 'duplicate' });
  },
  { requires: [widgets] },
);
