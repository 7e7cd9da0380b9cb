// The way of every request: find the content, enter its site, check the caller, and look up the view.
import { queryMultiAdapter, withSite } from 'adaptree/component';
import { Content } from './content.js';
import { IView, type Html, type Redirect, type Screen } from './contracts.js';
import { admit } from './guard.js';
import { layout } from './page/layout.js';
import type { WebRequest } from './requests.js';

export type Answer = Redirect | { page: Html; status: Screen['status'] };

/** A form or a button names its content by id, as that may have moved, or another may have taken its address. */
function findContent(names: string[], request: WebRequest): Promise<Content | undefined> {
  const id = request.value('for');
  return id === undefined ? request.tx.queryTraverse(names, { as: Content }) : request.tx.byId(id, { as: Content });
}

/**
 * Gives `undefined` if there is no such content for this caller, or if its tenant has no such view for it.
 * `screen` takes the place of the view.
 */
export async function publish(names: string[], request: WebRequest, screen?: Screen): Promise<Answer | undefined> {
  const content = await findContent(names, request);
  if (!content) return undefined;

  // From here on every lookup asks the tenant first, also after an `await`.
  return withSite(content, async () => {
    if (!screen && !admit(request, content)) return undefined;
    const reply = screen ?? (await queryMultiAdapter([content, request], IView, request.viewName));
    if (!reply || 'redirect' in reply) return reply;
    return { page: await layout(content, request, reply), status: reply.status };
  });
}
