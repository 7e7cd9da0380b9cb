// Who may do what. These are definitions only: the store hides what a caller may not view.
import { definePlugin, subscribers } from 'adaptree/component';
import { IRoot, walk } from 'adaptree/location';
import { allow, allPermissions, alwaysAllow, defineAcl, definePermission, defineRole } from 'adaptree/security';
import { everyone, group, requireAlso, view, type Entry } from 'adaptree/security';
import { onCommit, type Transaction } from 'adaptree/store';
import { ADMINISTRATORS, groupOf } from './callers.js';
import { Content, Folder, isTenant, Page } from './content.js';
import { IDerivedList } from './contracts.js';

export const edit = definePermission('web.edit', { title: 'Edit' });
export const manage = definePermission('web.manage', { title: 'Share and set up' });
export const viewDrafts = definePermission('web.viewDrafts', { title: 'View drafts' });
export const viewAsCustomer = definePermission('web.viewAsCustomer', { title: 'View pages for customers' });

export const reader = defineRole('web.reader', [view], { title: 'Reader' });
export const customer = defineRole('web.customer', [reader, viewAsCustomer], { title: 'Customer' });
export const editor = defineRole('web.editor', [customer, viewDrafts, edit], { title: 'Editor' });
export const manager = defineRole('web.manager', [editor, manage], { title: 'Manager' });

/** What people have chosen on a sharing page. The other lists follow from the content. */
export const sharing = defineAcl('web.sharing');
/** A copy of a tenant has staff of its own. */
const staff = defineAcl('web.staff', { copied: false });
const audience = defineAcl('web.audience');

function staffOf(folder: Folder, tx: Transaction): Entry[] {
  if (IRoot.providedBy(folder)) return [alwaysAllow(group(ADMINISTRATORS), allPermissions), allow(everyone, view)];
  if (!isTenant(folder)) return [];
  const id = tx.idOf(folder);
  return [alwaysAllow(group(groupOf('editor', id)), manager), allow(group(groupOf('customer', id)), customer)];
}

function audienceOf(page: Page): Entry[] {
  return page.audience === 'customers' ? [requireAlso(view, viewAsCustomer)] : [];
}

function deriveLists(content: Content, tx: Transaction): void {
  for (const { acl, entries } of subscribers([content], IDerivedList)) acl.set(content, entries(tx));
}

/** For a database from before there were lists. Until this has run, only the system may see anything. */
export async function deriveMissingLists(tx: Transaction<Folder>): Promise<void> {
  if (staff.get(tx.root).length > 0) return;
  for (const node of walk(await tx.load(tx.root, { depth: Infinity }))) {
    if (node instanceof Content) deriveLists(node, tx);
  }
}

export const policy = definePlugin('policy', (registry) => {
  const provided = IDerivedList;
  registry.registerSubscriptionAdapter((folder) => ({ acl: staff, entries: (tx) => staffOf(folder, tx) }), {
    required: [Folder],
    provided,
  });
  registry.registerSubscriptionAdapter((page) => ({ acl: audience, entries: () => audienceOf(page) }), {
    required: [Page],
    provided,
  });
  // However content comes or changes, by a form, a copy or a way back, its lists are right in the same commit.
  onCommit(registry, Content, (content, { kind, tx }) => {
    if (kind !== 'removed' && kind !== 'trashed') deriveLists(content, tx);
  });
});
