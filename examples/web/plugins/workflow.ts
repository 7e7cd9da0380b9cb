// A plugin that keeps data on pages, whose class knows nothing of it. An annotation is stored and copied with its page.
import { definePlugin } from 'adaptree/component';
import { defineInterface } from 'adaptree/interface';
import { defineAnnotation, registerMarker } from 'adaptree/tree';
import { html } from 'hono/html';
import { Page } from '../content.js';
import { GetRequest, IButton, IFeature, IView, PostRequest, type Button, type Reply } from '../contracts.js';
import { urlOf } from '../urls.js';

const IReviewed = defineInterface('workflow.IReviewed');
registerMarker(IReviewed);

const STATES = {
  draft: { title: 'Draft', action: 'Submit', next: 'review' },
  review: { title: 'In review', action: 'Publish', next: 'published' },
  published: { title: 'Published', action: 'Retract', next: 'draft' },
} as const;

const state = defineAnnotation<keyof typeof STATES>('workflow.state', () => 'draft');

function button(page: Page): Button {
  const from = state.get(page);
  return { label: STATES[from].action, url: urlOf(page, { view: 'workflow', from }), posts: true };
}

function advance(page: Page, { query }: PostRequest): Reply {
  const from = state.get(page);
  // A button that is pressed twice, or in an old tab, must not take a second step.
  if (query.get('from') === from) state.set(page, STATES[from].next);
  return { redirect: urlOf(page) };
}

async function showState(inner: Reply | Promise<Reply>, page: Page): Promise<Reply> {
  const reply = await inner;
  if ('redirect' in reply) return reply;
  const { title } = STATES[state.get(page)];
  return {
    ...reply,
    main: html`${reply.main}
      <p class="state">Workflow: <span class="tag">${title}</span></p>`,
  };
}

const forTenant = definePlugin('workflow', (registry) => {
  const name = 'workflow';
  registry.registerAdapter(button, { required: [Page], provided: IButton, name, before: 'rename' });
  registry.registerAdapter(advance, { required: [Page, PostRequest], provided: IView, name });
  registry.wrapAdapter(showState, { required: [Page, GetRequest], provided: IView });
});

export const workflow = definePlugin('workflow switch', (registry) => {
  const description = 'Takes each page from draft through review to published. The state is an annotation.';
  registry.registerUtility(
    { title: 'Workflow', description, marker: IReviewed, plugin: forTenant },
    { provided: IFeature, name: 'workflow' },
  );
});
