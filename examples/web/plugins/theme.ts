// A plugin that wraps views and a utility. It need not know who made them, or who else wraps them.
import { definePlugin } from 'adaptree/component';
import { defineInterface } from 'adaptree/interface';
import { registerMarker } from 'adaptree/tree';
import { html } from 'hono/html';
import { Content } from '../content.js';
import { IBrand, IButton, IFeature, IView, type Reply, type Screen, type View } from '../contracts.js';
import { summaryOf } from '../page/parts.js';
import { GetRequest } from '../requests.js';

const IFestive = defineInterface('web.IFestive');
registerMarker(IFestive);

async function celebrate(inner: View): Promise<Reply | undefined> {
  const reply = await inner;
  if (!reply || 'redirect' in reply) return reply;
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
  registry.registerAdapter(() => ({ label: 'Poster', view: name }), {
    required: [Content],
    provided: IButton,
    name,
    before: 'changes',
  });
});

export const theme = definePlugin('theme switch', (registry) => {
  const description = 'Wraps the views of pages and folders, changes the colours, and makes posters.';
  registry.registerUtility(
    { title: 'Festive theme', description, marker: IFestive, plugin: forTenant },
    { provided: IFeature, name: 'theme' },
  );
});
