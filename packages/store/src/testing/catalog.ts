import { defineIndex } from 'adaptree/store';
import { Link, registerNodeType } from 'adaptree/tree';
import { Folder } from './content.js';

export class Article extends Folder {
  body = '';
  tags = [];
  rank = null;
  changed = null;
  isPinned = null;
  email = null;
  seeAlso = new Link(null);
}
registerNodeType('test.Article', Article);

export function article(fields = {}, children = {}) {
  return Object.assign(new Article(), fields).update(children);
}

/** An index of one field of articles. */
export function indexOn(field, type, options = {}) {
  return defineIndex(`test.${field}`, { of: Article, type, value: (node) => node[field], ...options });
}

export const title = indexOn('title', 'string');
export const tags = indexOn('tags', 'string', { many: true });
export const rank = indexOn('rank', 'number');
export const changed = indexOn('changed', 'date');
export const pinned = indexOn('isPinned', 'boolean');
export const seeAlso = indexOn('seeAlso', 'link');
export const words = indexOn('words', 'text', { value: (node) => [node.title, node.body] });
export const indexes = [title, tags, rank, changed, pinned, seeAlso, words];

/** A folder of articles that are called `n0`, `n1` and so on, with these values in one field. */
export function articlesWith(field, values) {
  return new Folder().update(values.map((value, at) => [`n${at}`, article({ [field]: value })]));
}

export async function namesFound(tx, query) {
  const { items } = await tx.find('parent' in query ? query : { within: '/', ...query });
  return items.map((node) => node.name);
}

/** The names of a query's nodes: in its order, or sorted if it has none. */
export async function found(store, query, options = {}) {
  const names = await store.read((tx) => namesFound(tx, query), options);
  return query.orderBy ? names : names.sort();
}

/** Goes through all pages, each in a read of its own. */
export async function pagesOf(store, query, options = {}) {
  const pages = [];
  let after;
  do {
    const { items, next } = await store.read((tx) => tx.find({ ...query, after }), options);
    pages.push(items.map((node) => node.name));
    after = next;
  } while (after !== undefined);
  return pages;
}

export function editAt(store, path, fields) {
  return store.transaction(async (tx) => void Object.assign(await tx.traverse(path), fields));
}

/** How many rows of the catalog's tables `work` inserts, updates or deletes, as a trigger sees them. */
export async function indexRowsWritten(db, dialect, work) {
  const triggers = ['adaptree_index_entries', 'adaptree_index_notes'].flatMap((table) =>
    ['INSERT', 'UPDATE', 'DELETE'].map((kind) =>
      dialect === 'sqlite'
        ? `CREATE TRIGGER IF NOT EXISTS ${table}_${kind} AFTER ${kind} ON ${table} BEGIN INSERT INTO counted VALUES (1); END`
        : `CREATE OR REPLACE TRIGGER on_${kind} AFTER ${kind} ON ${table} FOR EACH ROW EXECUTE FUNCTION count_it()`,
    ),
  );
  const counting = `CREATE OR REPLACE FUNCTION count_it() RETURNS trigger LANGUAGE plpgsql
    AS 'BEGIN INSERT INTO counted VALUES (1); RETURN NULL; END'`;
  const table = ['CREATE TABLE IF NOT EXISTS counted (n INTEGER)', 'DELETE FROM counted'];
  await db.script([...table, ...(dialect === 'sqlite' ? [] : [counting]), ...triggers].join(';'));
  await work();
  return rowsIn(db, 'counted');
}

export async function rowsIn(db, table) {
  return (await db.sql(`SELECT count(*) AS n FROM ${table}`))[0].n;
}

/** Waits for what another process or a timer does, however long that takes. */
export async function until(isDone) {
  while (!(await isDone())) await new Promise((resolve) => setTimeout(resolve, 10));
}
