// The only file that knows HTTP. Each request is one transaction, and a GET cannot change anything.
import type { Store } from 'adaptree/store';
import { Hono, type Context } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { getCookie, setCookie } from 'hono/cookie';
import { csrf } from 'hono/csrf';
import { secureHeaders } from 'hono/secure-headers';
import type { Folder } from './content.js';
import { GetRequest, PostRequest } from './contracts.js';
import { problemPage } from './page/problem.js';
import { STYLE } from './page/style.js';
import { publish } from './publish.js';
import { namesIn } from './urls.js';

async function respond(store: Store<Folder>, c: Context, form?: FormData): Promise<Response> {
  const url = new URL(c.req.url);
  const names = namesIn(url);
  if (!names) return c.html(problemPage('missing', form), 404);
  const clipboard = getCookie(c, 'clipboard') ?? '';

  try {
    const answer = form
      ? await store.transaction((tx) => publish(names, new PostRequest(tx, url.searchParams, clipboard, form)))
      : await store.read((tx) => publish(names, new GetRequest(tx, url.searchParams, clipboard)));

    if (!answer) return c.html(problemPage('missing', form), 404);
    if ('page' in answer) return c.html(answer.page, answer.status);
    if (answer.clipboard !== undefined)
      setCookie(c, 'clipboard', answer.clipboard, { httpOnly: true, sameSite: 'Lax' });
    return c.redirect(answer.redirect, 303);
  } catch (error) {
    // Its message can name other tenants, so it goes to the log alone.
    console.error(error);
    return c.html(problemPage('failed', form), 500);
  }
}

export function httpApp(store: Store<Folder>): Hono {
  const app = new Hono();
  app.use(
    secureHeaders({ contentSecurityPolicy: { defaultSrc: ["'self'"] } }),
    csrf(),
    bodyLimit({ maxSize: 16_000_000, onError: (c) => c.html(problemPage('tooLarge'), 413) }),
  );
  app.get('*', (c) => {
    if (c.req.query('style') !== undefined) return c.body(STYLE, 200, { 'Content-Type': 'text/css; charset=utf-8' });
    return respond(store, c);
  });
  app.post('*', async (c) => {
    const form = await c.req.formData().catch(() => undefined);
    return form ? respond(store, c, form) : c.text('The request must hold a form.', 400);
  });
  return app;
}
