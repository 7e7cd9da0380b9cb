// The store enforces `view` alone. All else is checked here, for pages, posts and buttons alike.
import { queryAdapter, type Components } from 'adaptree/component';
import { check } from 'adaptree/security';
import { Content, folderOf } from './content.js';
import { INeeds, type Need } from './contracts.js';
import { edit, manage } from './policy.js';
import { PostRequest, type WebRequest } from './requests.js';

export const toView = (): Need[] => [];
export const toEdit = (content: Content): Need[] => [[edit, content]];
export const toManage = (content: Content): Need[] => [[manage, content]];

/** To rename, move, duplicate or delete an item changes its folder too. */
export function toArrange(content: Content): Need[] {
  return [...toEdit(content), ...toEdit(folderOf(content) ?? content)];
}

/** Says what the views of these names need. */
export function guard(registry: Components, needs: (content: Content) => Need[], ...names: string[]): void {
  for (const name of names) registry.registerAdapter(needs, { required: [Content], provided: INeeds, name });
}

export function mayUse(request: WebRequest, content: Content, viewName: string): boolean {
  const needs = queryAdapter(content, INeeds, viewName) ?? [];
  return needs.every(([permission, node]) => request.may(permission, node));
}

/** @throws ForbiddenError, which takes back all that the transaction has done. */
export function checkNeeds(request: WebRequest, needs: readonly Need[]): void {
  for (const [permission, node] of needs) check(request.visit.caller, permission, node);
}

/** Tells whether the view may run. A post that does not say what it needs is taken not to exist. */
export function admit(request: WebRequest, content: Content): boolean {
  const needs = queryAdapter(content, INeeds, request.viewName);
  checkNeeds(request, needs ?? []);
  return needs !== undefined || !(request instanceof PostRequest);
}
