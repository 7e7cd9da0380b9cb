// A plugin that keeps data on pages, whose class knows nothing of it, and hides them until they are published.
import { definePlugin } from 'adaptree/component';
import { defineInterface } from 'adaptree/interface';
import { alwaysAllow, defineAcl, everyone, requireAlso, view, type Entry } from 'adaptree/security';
import { defineIndex } from 'adaptree/store';
import { defineAnnotation, NodeAddedEvent, registerMarker } from 'adaptree/tree';
import { html } from 'hono/html';
import { Content, isTenant, Page } from '../content.js';
import {
  IButton,
  IDerivedList,
  IFacet,
  IFeature,
  IIndex,
  ITag,
  IView,
  type Button,
  type Reply,
  type View,
} from '../contracts.js';
import { guard, toEdit } from '../guard.js';
import { viewDrafts } from '../policy.js';
import { GetRequest, PostRequest } from '../requests.js';
import { urlOf } from '../urls.js';

const IReviewed = defineInterface('workflow.IReviewed');
registerMarker(IReviewed);

const STATES = {
  draft: { title: 'Draft', action: 'Submit', next: 'review' },
  review: { title: 'In review', action: 'Publish', next: 'published' },
  published: { title: 'Published', action: 'Retract', next: 'draft' },
} as const;

export const state = defineAnnotation<keyof typeof STATES>('workflow.state', () => 'draft');
const stateOf = (page: Page): keyof typeof STATES => state.query(page) ?? 'draft';

const byState = defineIndex('workflow.state', { of: Page, type: 'string', value: stateOf });
const acl = defineAcl('workflow');

/** Where the workflow is off, everyone may view drafts. So the switch, or a move to another tenant, writes no page. */
function entriesOf(content: Content): Entry[] {
  if (isTenant(content)) return IReviewed.providedBy(content) ? [] : [alwaysAllow(everyone, viewDrafts)];
  return content instanceof Page && stateOf(content) !== 'published' ? [requireAlso(view, viewDrafts)] : [];
}

function startCopyAsDraft(page: Page, event: NodeAddedEvent): void {
  if (event.original) state.delete(page);
}

function button(page: Page): Button {
  const from = stateOf(page);
  return { label: STATES[from].action, view: 'workflow', query: { from }, posts: true };
}

function advance(page: Page, { query }: PostRequest): Reply {
  const from = stateOf(page);
  // A button in an old tab must not take a second step.
  if (query.get('from') !== from) {
    return { redirect: urlOf(page), message: { text: `Its state was “${STATES[from].title}” already, and stays so.` } };
  }
  state.set(page, STATES[from].next);
  return { redirect: urlOf(page) };
}

async function showState(inner: View, page: Page): Promise<Reply | undefined> {
  const reply = await inner;
  if (!reply || 'redirect' in reply) return reply;
  const { title } = STATES[stateOf(page)];
  return {
    ...reply,
    main: html`${reply.main}
      <p class="state">Workflow: <span class="tag">${title}</span></p>`,
  };
}

const forTenant = definePlugin('workflow', (registry) => {
  const name = 'workflow';
  guard(registry, toEdit, name);
  registry.registerAdapter(button, { required: [Page], provided: IButton, name, before: 'rename' });
  registry.registerAdapter(advance, { required: [Page, PostRequest], provided: IView, name });
  registry.wrapAdapter(showState, { required: [Page, GetRequest], provided: IView });
  registry.registerSubscriptionAdapter((page) => STATES[stateOf(page)].title, { required: [Page], provided: ITag });

  const labels = new Map(Object.entries(STATES).map(([value, { title }]) => [value, title]));
  registry.registerUtility({ title: 'Workflow', index: byState, labels }, { provided: IFacet, name: 'state' });
});

/** Lists and the index are kept for all tenants, so they are right at once for one that switches the workflow on. */
export const workflow = definePlugin('workflow switch', (registry) => {
  registry.registerSubscriptionAdapter((content) => ({ acl, entries: () => entriesOf(content) }), {
    required: [Content],
    provided: IDerivedList,
  });
  registry.registerHandler(startCopyAsDraft, { required: [Page, NodeAddedEvent] });
  registry.registerUtility(byState, { provided: IIndex, name: 'state' });

  const description = 'Takes each page from draft through review to published. Until then only editors see it.';
  registry.registerUtility(
    { title: 'Workflow', description, marker: IReviewed, plugin: forTenant },
    { provided: IFeature, name: 'workflow' },
  );
});
