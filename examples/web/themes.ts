import { bootstrap, definePlugin, getNextUtility } from 'adaptree/component';
import { NewLocalSiteEvent } from 'adaptree/location';
import { html } from 'hono/html';
import { IFestive, Page } from './content.js';
import { GetRequest, IBrand, IView } from './contracts.js';
import { layout } from './views.js';

/** Overrides one view and one utility, in whichever site it is bootstrapped. */
const festive = definePlugin('festive', (registry) => {
  registry.registerAdapter((page) => ({ body: layout(page, html`<article>🎉 ${page.body} 🎉</article>`) }), {
    required: [Page, GetRequest],
    provided: IView,
  });
  registry.registerUtilityFactory(() => ({ motto: `${getNextUtility(registry, IBrand).motto} and confetti` }), {
    provided: IBrand,
  });
});

/** Fills the registry of each festive site, when it is made and when it is read back. */
export const themes = definePlugin('themes', (registry) => {
  registry.registerHandler((_site, event) => bootstrap({ plugins: [festive], registry: event.registry }), {
    required: [IFestive, NewLocalSiteEvent],
  });
});
