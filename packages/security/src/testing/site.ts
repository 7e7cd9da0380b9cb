import { alsoProvides } from 'adaptree/interface';
import { IRoot } from 'adaptree/location';
import { defineAcl, definePermission, defineRole, view } from 'adaptree/security';
import { Node } from 'adaptree/tree';

export const edit = definePermission('docs.edit', { title: 'Edit' });
export const share = definePermission('docs.share');
export const member = definePermission('docs.member');
export const editor = defineRole('docs.editor', [view, edit]);
export const sharing = defineAcl('docs.sharing');
export const workflow = defineAcl('docs.workflow');

export const ann = { id: 'ann', groups: ['staff'] };
export const bob = { id: 'bob' };
export const visitor = {};

/** /acme/board/minutes, and /beta. */
export function createSite() {
  const [root, acme, beta, board, minutes] = Array.from({ length: 5 }, () => new Node());
  alsoProvides(root, IRoot);
  root.update({ acme, beta });
  acme.set('board', board.set('minutes', minutes));
  return { root, acme, beta, board, minutes };
}
