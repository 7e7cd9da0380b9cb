// A tree of a given size: 100 sites with pages at depth 4, and a tenth each in one folder and in one subtree.
import { randomBytes, randomUUID } from 'node:crypto';
import { definePlugin } from 'adaptree/component';
import { defineInterface } from 'adaptree/interface';
import { makeSite } from 'adaptree/location';
import { openStore } from 'adaptree/store';
import { Lifecycle, Node, plumbing, registerNodeType } from 'adaptree/tree';

export class Folder extends plumbing(Lifecycle, Node) {
  title = 'A folder';
}
registerNodeType('bench.Folder', Folder);

export class Page extends plumbing(Lifecycle, Node) {
  title = 'A page';
  body = 'Some words of text. '.repeat(10);
  tags = ['news', 'draft'];
}
registerNodeType('bench.Page', Page);

export const ITheme = defineInterface('bench.ITheme');

const SITES = 100;
const FAN = 10;
const GAP = 65_536;
const BATCH = 10_000;

function skeleton(decorate) {
  const root = new Folder();
  for (let index = 0; index < SITES; index++) makeSite(root.setDefault(`site-${index}`, new Folder()));
  for (const name of ['wide', 'here', 'there']) root.set(name, new Folder());
  root.get('here').set('subtree', new Folder());
  root.set('page', new Page());
  for (const node of [root, ...root.values()]) decorate?.(node);
  return root;
}

export function plugins(site) {
  return [definePlugin('theme', (registry) => registry.registerUtility({ name: site.__name__ }, { provided: ITheme }))];
}

/**
 * The store writes the top of the tree, after `decorate` has had the root and its children. The rest is their rows over
 * again, put in by SQL, which is quicker.
 */
export async function fill(db, size, decorate) {
  const store = await openStore(db.url, { ...db.options, root: () => skeleton(decorate), plugins });
  const top = new Map((await db.query('SELECT * FROM adaptree_nodes')).map((row) => [row.name, row]));
  const [folder, page] = ['wide', 'page'].map((name) => top.get(name).record.split(/(?<="uuid":")[^"]+/));
  let [nodes, uuids, count] = [[], [], top.size];

  async function flush() {
    await db.insert('adaptree_nodes', nodes);
    await db.insert('adaptree_uuids', uuids);
    [nodes, uuids] = [[], []];
  }
  async function addAll(parent, template, prefix, number, addBelow) {
    for (let index = 0; index < number; index++) {
      const [id, uuid] = [
        Date.now().toString(36).padStart(9, '0') + randomBytes(12).toString('base64url'),
        randomUUID(),
      ];
      if (nodes.length === BATCH) await flush();
      nodes.push([id, parent, `${prefix}-${index}`, (index - number) * GAP, 1, null, template.join(uuid), null]);
      uuids.push([uuid, id]);
      count++;
      await addBelow?.(id);
    }
  }

  const tenth = size / 10;
  const pagesEach = Math.max(1, Math.round((size * 0.8) / (SITES * FAN * FAN)) - 1);
  await addAll(top.get('wide').id, page, 'page', tenth);
  await addAll(top.get('subtree').id, folder, 'folder', tenth / 100, (id) => addAll(id, page, 'page', 99));
  for (let site = 0; site < SITES; site++) {
    const addPages = (id) => addAll(id, page, 'page', pagesEach);
    await addAll(top.get(`site-${site}`).id, folder, 'section', FAN, (id) =>
      addAll(id, folder, 'folder', FAN, addPages),
    );
  }
  await flush();
  await db.settle();

  const any = (prefix, number) => `${prefix}-${Math.floor(Math.random() * number)}`;
  const anyPath = () => [any('site', SITES), any('section', FAN), any('folder', FAN), any('page', pagesEach)];
  return { db, store, count, anyPath, anyInWideFolder: () => any('page', tenth - 100) };
}
