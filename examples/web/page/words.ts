// Callers and entries in words. They name no node that the caller may not view.
import { getFields } from 'adaptree/schema';
import { view, type Entry, type Grantable, type PlacedEntry, type Principal } from 'adaptree/security';
import type { LoggedChange, Revision } from 'adaptree/store';
import { html } from 'hono/html';
import { ADMINISTRATOR, ADMINISTRATORS, readGroup } from '../callers.js';
import { Content } from '../content.js';
import type { Html } from '../contracts.js';
import { customer, edit, editor, manage, manager, reader, sharing, viewAsCustomer, viewDrafts } from '../policy.js';
import type { WebRequest } from '../requests.js';
import { link } from './parts.js';

const TITLED = [view, edit, manage, viewDrafts, viewAsCustomer, reader, customer, editor, manager];

export function titleOf({ kind, id }: Grantable): string {
  return TITLED.find((each) => each.kind === kind && each.id === id)?.title ?? id ?? 'Everything';
}

async function tenantInWords(tenantId: string, { tx }: WebRequest): Promise<string> {
  return (await tx.byId(tenantId, { as: Content }))?.label ?? 'a tenant that is hidden or gone';
}

export async function callerInWords(id: string | undefined, request: WebRequest): Promise<string> {
  if (id === ADMINISTRATOR) return 'an administrator';
  const group = readGroup(id ?? '');
  if (!group) return 'a visitor';
  return `${group.job === 'editor' ? 'an editor' : 'a customer'} of ${await tenantInWords(group.tenantId, request)}`;
}

/** Visitors change nothing, so a change without a caller is the application's own. */
export async function authorInWords(id: string | undefined, request: WebRequest): Promise<string> {
  return id === undefined ? 'the application' : callerInWords(id, request);
}

export async function principalInWords({ kind, id }: Principal, request: WebRequest): Promise<string> {
  if (id === ADMINISTRATORS) return 'Administrators';
  const group = readGroup(id ?? '');
  if (!group) return kind === 'everyone' ? 'Everyone' : (id ?? kind);
  return `${group.job === 'editor' ? 'Editors' : 'Customers'} of ${await tenantInWords(group.tenantId, request)}`;
}

export async function entryInWords(entry: Entry, request: WebRequest): Promise<string> {
  if ('other' in entry) return `“${titleOf(entry.permission)}” also needs “${titleOf(entry.other)}”`;
  if (entry.kind === 'stopInheriting') return 'What is shared above does not count';
  const what = entry.permissions.map(titleOf).join(', ');
  const how = { allow: '', alwaysAllow: ', always', deny: ', denied' }[entry.kind];
  return `${await principalInWords(entry.principal, request)}: ${what}${how}`;
}

/** The node that holds an entry, and its list. */
export function originOf({ node, list }: PlacedEntry, request: WebRequest): Html {
  const isVisible = node instanceof Content && request.may(view, node);
  return html`${isVisible ? link(node) : 'a folder that is hidden'}, in the list <code>${list}</code>`;
}

const PARTS = new Map([
  ['next', 'Read next'],
  ['workflow.state', 'Workflow'],
]);

/** What a change or a revision has touched. A switch of plugins has no name in either. */
export function partsInWords(content: Content, change: Revision | LoggedChange): string {
  const fields = getFields(content.schema);
  const titles = [...change.fields, ...change.annotations].map(
    (name) => fields.get(name)?.title ?? PARTS.get(name) ?? name,
  );
  if ('acls' in change && change.acls.includes(sharing.id)) titles.push('Sharing');
  return titles.join(', ') || 'Settings';
}
