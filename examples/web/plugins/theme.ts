// A plugin that wraps views and a utility. It need not know who made them, or who else wraps them.
import { definePlugin } from 'adaptree/component';
import { defineInterface } from 'adaptree/interface';
import { registerMarker } from 'adaptree/tree';
import { html } from 'hono/html';
import { Content } from '../content.js';
import { GetRequest, IBrand, IButton, IFeature, IView, type Reply, type Screen } from '../contracts.js';
import { summaryOf } from '../page/parts.js';
import { urlOf } from '../urls.js';

const IFestive = defineInterface('web.IFestive');
registerMarker(IFestive);

async function celebrate(inner: Reply | Promise<Reply>): Promise<Reply> {
  const reply = await inner;
  if ('redirect' in reply) return reply;
  return { ...reply, text: html`🎉 ${reply.text} 🎉` };
}

function poster(content: Content): Screen {
  return { main: html`<p class="poster">${summaryOf(content) || content.label}</p>` };
}

const forTenant = definePlugin('theme', (registry) => {
  registry.wrapAdapter(celebrate, { required: [Content, GetRequest], provided: IView });
  registry.wrapUtility(({ motto }) => ({ motto: `${motto} and confetti`, look: 'festive' }), { provided: IBrand });

  const name = 'poster';
  registry.registerAdapter(poster, { required: [Content, GetRequest], provided: IView, name });
  registry.registerAdapter((content) => ({ label: 'Poster', url: urlOf(content, { view: name }) }), {
    required: [Content],
    provided: IButton,
    name,
    before: 'settings',
  });
});

export const theme = definePlugin('theme switch', (registry) => {
  const description = 'Wraps the views of pages and folders, changes the colours, and makes posters.';
  registry.registerUtility(
    { title: 'Festive theme', description, marker: IFestive, plugin: forTenant },
    { provided: IFeature, name: 'theme' },
  );
});
