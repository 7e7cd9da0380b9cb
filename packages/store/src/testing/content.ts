import { makeSite } from 'adaptree/location';
import { Lifecycle, Node, plumbing, registerNodeType } from 'adaptree/tree';

export class Folder extends plumbing(Lifecycle, Node) {
  title = '';
  related = null;
}
registerNodeType('test.Folder', Folder);

export class Page extends Folder {
  tags = [];
}
registerNodeType('test.Page', Page);

/** It takes any value as a child. */
export class Bag extends Folder {}
Bag.prototype.childConstraints = null;
registerNodeType('test.Bag', Bag);

export function page(title = '') {
  return Object.assign(new Page(), { title });
}

export function folder(children = {}) {
  return new Folder().update(children);
}

export function site(children = {}) {
  const node = folder(children);
  makeSite(node);
  return node;
}

/** `/acme/docs/{a,b,c}`, `/acme/news` and `/beta/docs/x`. */
export function sample() {
  return folder({
    acme: folder({ docs: folder({ a: page('A'), b: page('B'), c: page('C') }), news: folder() }),
    beta: folder({ docs: folder({ x: page('X') }) }),
  });
}

export function namesIn(store, path) {
  return store.read(async (tx) => [...(await tx.load(await tx.traverse(path))).keys()]);
}

export function titleAt(store, path) {
  return store.read(async (tx) => (await tx.traverse(path)).title);
}

/** Matches an error by its name, which holds across Jest's realms. */
export function named(name, message = /./) {
  return expect.objectContaining({ name, message: expect.stringMatching(message) });
}
