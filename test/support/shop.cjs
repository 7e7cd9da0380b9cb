// An application, as `--app` names it. With RELEASE=2 it is the next release, which wants more of the database.
const { definePlugin } = require('adaptree/component');
const { defineInterface } = require('adaptree/interface');
const { makeSite } = require('adaptree/location');
const { allow, defineAcl, definePermission, defineRole, deny, group, user, view } = require('adaptree/security');
const { defineIndex, defineTable } = require('adaptree/store');
const { Link, Node, registerNodeType } = require('adaptree/tree');

const isNext = process.env.RELEASE === '2';

class Page extends Node {
  title = '';
  seeAlso = new Link(null);
}
registerNodeType('shop.Page', Page, isNext ? { version: 2, migrate: (record) => record } : {});

const editor = defineRole('shop.editor', [view, definePermission('shop.edit')]);
const sharing = defineAcl('shop.sharing');

const ISender = defineInterface('shop.ISender');
const mail = definePlugin('mail', (registry) => {
  registry.registerUtility({}, { provided: ISender, name: 'post' });
  registry.wrapUtility((sender) => sender, { provided: ISender, name: 'post' });
});
const silent = definePlugin('silent', () => {});

function root() {
  const docs = new Page().update({ intro: new Page(), faq: new Page() });
  const top = new Page().update({ acme: new Page().set('docs', docs), beta: new Page() });
  docs.title = 'Documents';
  docs.seeAlso = new Link(top.get('beta'));
  makeSite(top.get('acme'));
  sharing.set(top.get('acme'), [allow(group('staff'), view), allow(group('editors'), editor)]);
  sharing.set(docs, [deny(user('7'), view)]);
  return top;
}

const next = () => ({
  tables: [defineTable('slugs', { steps: ['CREATE TABLE slugs (node TEXT, slug TEXT)'], node: 'node' })],
  indexes: [defineIndex('shop.title', { of: Page, type: 'string', value: (page) => page.title })],
  upgrade: true,
  log: false,
  history: { keep: 5 },
});

module.exports = { root, plugins: () => [mail, silent], requireCaller: true, ...(isNext && next()) };
