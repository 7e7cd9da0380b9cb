import { bootstrap, definePlugin, getUtility, queryMultiAdapter, withSite } from 'adaptree/component';
import { queryTraverse, registerLocationAdapters } from 'adaptree/location';
import { Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { csrf } from 'hono/csrf';
import { secureHeaders } from 'hono/secure-headers';
import { GetRequest, IStore, IView, PostRequest } from './contracts.js';
import { Store } from './store.js';
import { themes } from './themes.js';
import { views } from './views.js';

const STYLE = `
  body { font: 1rem/1.5 system-ui; max-width: 40rem; margin: 2rem auto }
  article { white-space: pre-wrap } label, textarea { display: block; width: 100% }
  menu { display: flex; gap: 1rem; padding: 0 } [role='alert'] { color: #b00 } footer, small { color: #666 }`;

/** The names in a URL's path, or `undefined` if its escapes are broken. */
function namesIn(url: string): string[] | undefined {
  try {
    return new URL(url).pathname.split('/').filter(Boolean).map(decodeURIComponent);
  } catch {
    return undefined;
  }
}

/** The site, with its content kept in a directory. `close` takes its registrations back. */
export function createApp(dataDirectory: string): { app: Hono; close(): void } {
  const storage = definePlugin('storage', (registry) => {
    registerLocationAdapters(registry);
    registry.registerUtilityFactory(() => new Store(dataDirectory), { provided: IStore });
  });
  const { dispose } = bootstrap({ plugins: [storage, views, themes] });
  // Read now, so that damaged content stops the start and not the first request.
  const store = getUtility(IStore);

  const app = new Hono();
  app.use(secureHeaders({ contentSecurityPolicy: { defaultSrc: ["'self'"] } }), csrf(), bodyLimit({ maxSize: 1e6 }));
  app.on(['GET', 'POST'], '*', async (c) => {
    if (c.req.query('style') !== undefined) return c.body(STYLE, 200, { 'Content-Type': 'text/css' });
    const form = c.req.method === 'POST' ? await c.req.formData().catch(() => null) : undefined;
    if (form === null) return c.text('The request must hold a form.', 400);

    const names = namesIn(c.req.url);
    const context = names && queryTraverse(store.root, names);
    const request = form ? new PostRequest(form) : new GetRequest();
    const reply = withSite(context, () => queryMultiAdapter([context, request], IView, c.req.query('view')));
    if (!reply) return c.notFound();
    return 'redirect' in reply ? c.redirect(reply.redirect, 303) : c.html(reply.body, reply.status);
  });
  return { app, close: dispose };
}
