import { allow, defineAcl, definePermission, everyone, group, stopInheriting, user, view } from 'adaptree/security';
import { registerNodeType } from 'adaptree/tree';
import { Page } from './content.js';

export const edit = definePermission('test.edit');
export const sharing = defineAcl('test.sharing');
export const workflow = defineAcl('test.workflow', { copied: false });

export const guest = { id: 'guest' };
export const boss = { id: 'boss', groups: ['board'] };

export const OPEN = [allow(everyone, view)];
export const FOR_THE_BOARD = [allow(group('board'), view), stopInheriting()];

export class Doc extends Page {}
registerNodeType('test.Doc', Doc);

export function doc(entries = [], children = {}) {
  const node = new Doc().update(children);
  sharing.set(node, entries);
  return node;
}

/** A list that does not fit into its node's row. */
export function longList(length = 100) {
  return Array.from({ length }, (_, index) => allow(user(`u${index}`), view));
}

/** The guest may view all but `/docs/secret`, `/board` and `/board/minutes`. */
export function office() {
  return doc(OPEN, {
    docs: doc([], { a: doc(), secret: doc(FOR_THE_BOARD, { plan: doc() }), b: doc() }),
    board: doc(FOR_THE_BOARD, { minutes: doc(), shared: doc(OPEN, { note: doc() }), other: doc(OPEN) }),
  });
}

export const namesOf = (page) => page.map(([name]) => name);
