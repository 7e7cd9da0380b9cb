// The way of every request: find the content, enter its site, and look up the view.
import { queryMultiAdapter, withSite } from 'adaptree/component';
import { Content } from './content.js';
import { IView, PostRequest, type Html, type Redirect, type Screen, type WebRequest } from './contracts.js';
import { layout } from './page/layout.js';

export type Answer = Redirect | { page: Html; status: Screen['status'] };

/** A form names the content that it was made for, as other content may have taken the address since. */
function isMeantFor(content: Content, request: WebRequest): boolean {
  const id = request instanceof PostRequest ? request.form.get('for') : null;
  return id === null || id === request.tx.idOf(content);
}

/** Gives `undefined` if there is no such content, or if its tenant has no such view for it. */
export async function publish(names: string[], request: WebRequest): Promise<Answer | undefined> {
  const content = await request.tx.queryTraverse(names, { as: Content });
  if (!content || !isMeantFor(content, request)) return undefined;

  // From here on every lookup asks the tenant first, also after an `await`.
  return withSite(content, async () => {
    const reply = await queryMultiAdapter([content, request], IView, request.viewName);
    if (!reply || 'redirect' in reply) return reply;
    return { page: await layout(content, request, reply), status: reply.status };
  });
}
