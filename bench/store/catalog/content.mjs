// A tree of four levels of ten folders, so that each level is a tenth of the one above. The second level are the sites.
import { randomBytes, randomUUID } from 'node:crypto';
import { makeSite } from 'adaptree/location';
import { allow, defineAcl, group, view } from 'adaptree/security';
import { defineIndex, openStore } from 'adaptree/store';
import { Lifecycle, Node, plumbing, registerNodeType } from 'adaptree/tree';

export class Folder extends plumbing(Lifecycle, Node) {}
registerNodeType('bench.catalog.Folder', Folder);

export class Page extends plumbing(Lifecycle, Node) {
  title = 'A page';
  body = '';
  tags = [];
  changed = new Date(0);
  isPublic = true;
}
registerNodeType('bench.catalog.Page', Page);

const indexOf = (name, type, value, more) => defineIndex(`bench.${name}`, { of: Page, type, value, ...more });
export const changed = indexOf('changed', 'date', (page) => page.changed);
export const words = indexOf('words', 'text', (page) => [page.title, page.body]);
export const indexes = [
  changed,
  words,
  indexOf('tags', 'string', (page) => page.tags, { many: true }),
  indexOf('slug', 'string', (page) => page.name, { unique: 'site' }),
  indexOf('public', 'boolean', (page) => page.isPublic),
];

export const sharing = defineAcl('bench.catalog.sharing');

/** For each share of the tree, the path of a folder that holds it. A group of the share's name may view that folder. */
export const SHARES = ['100%', '10%', '1%', '0.1%', '0.01%'].map((share, depth) => [share, Array(depth).fill('f3')]);

const FAN = 10;
const GAP = 65_536;
const BATCH = 10_000;

const below = (bound) => Math.floor(Math.random() * bound);
const newId = () => Date.now().toString(36).padStart(9, '0') + randomBytes(12).toString('base64url');

/** Eight of 2,000 words, the first of them far more often. Half of the pages have `common`, and one in 1,000 `rare`. */
function fieldsOf(serial) {
  const [first, second, ...rest] = Array.from({ length: 8 }, () => `w${Math.floor(2000 ** Math.random())}x`);
  if (serial % 2 === 0) rest.push('common');
  if (serial % 997 === 0) rest.push('rare');
  const changed = { date: new Date(1.6e12 + below(1e11)).toISOString() };
  return { title: `${first} ${second}`, body: rest.join(' '), tags: [`t${below(5)}`, `u${below(50)}`], changed };
}

function skeleton() {
  const root = new Folder().update({ elsewhere: new Folder(), page: new Page() });
  let level = [root];
  for (let depth = 1; depth <= 2; depth++) {
    level = level.flatMap((parent) =>
      Array.from({ length: FAN }, (_, at) => parent.setDefault(`f${at}`, new Folder())),
    );
  }
  for (const tenant of level) makeSite(tenant);
  return root;
}

/** The store writes the top of the tree, without indexes. The rest is put in by SQL, which is quicker. */
export async function fill(db, size) {
  const store = await openStore(db.url, { ...db.options, root: skeleton });
  const top = await db.query('SELECT * FROM adaptree_nodes');
  const [folder, page] = ['elsewhere', 'page'].map((name) => top.find((row) => row.name === name));
  const pagesEach = Math.max(1, Math.round(size / FAN ** 4) - 1);
  let [rows, count] = [[], top.length];

  async function add(template, parent, name, at, fields) {
    const json = JSON.parse(template.record);
    json.nodes[0].uuid = randomUUID();
    if (fields) Object.assign(json.nodes[0].fields, fields);
    const [id, position, record] = [newId(), (at - pagesEach - FAN) * GAP, JSON.stringify(json)];
    rows.push(Object.values({ ...template, id, parent, name, position, revision: 1, record }));
    if (++count % BATCH === 0) await db.insert('adaptree_nodes', rows.splice(0));
    return id;
  }
  for (const tenant of top.filter(({ record }) => record.includes('"site":true'))) {
    for (let section = 0; section < FAN; section++) {
      const sectionId = await add(folder, tenant.id, `f${section}`, section);
      for (let at = 0; at < FAN; at++) {
        const id = await add(folder, sectionId, `f${at}`, at);
        for (let n = 0; n < pagesEach; n++) await add(page, id, `p${section}-${at}-${n}`, n, fieldsOf(count));
      }
    }
  }
  if (rows.length > 0) await db.insert('adaptree_nodes', rows);
  await store.transaction(async (tx) => {
    for (const [share, path] of SHARES) sharing.set(await tx.traverse(path), [allow(group(share), view)]);
  });
  await db.settle();

  function anyPage() {
    const [region, tenant, section, at] = Array.from({ length: 4 }, () => below(FAN));
    return [...[region, tenant, section, at].map((each) => `f${each}`), `p${section}-${at}-${below(pagesEach)}`];
  }
  return { db, store, count, anyPage };
}
