// The routes. Each request is one transaction with a caller, and a GET cannot change anything.
import { ForbiddenError } from 'adaptree/security';
import type { Store } from 'adaptree/store';
import { Hono, type Context, type Next } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { csrf } from 'hono/csrf';
import { secureHeaders } from 'hono/secure-headers';
import type { Folder } from '../content.js';
import { forbiddenScreen, problemPage } from '../page/problem.js';
import { STYLE } from '../page/style.js';
import { publish, type Answer } from '../publish.js';
import { GetRequest, PostRequest, type Visit } from '../requests.js';
import { namesIn } from '../urls.js';
import { readVisit, writeCookies } from './cookies.js';
import { RecentPosts } from './recent-posts.js';

const OWN_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

async function run(store: Store<Folder>, names: string[], visit: Visit, form?: FormData): Promise<Answer | undefined> {
  const { caller } = visit;
  try {
    if (form) return await store.transaction((tx) => publish(names, new PostRequest(tx, visit, form)), { caller });
    return await store.read((tx) => publish(names, new GetRequest(tx, visit)), { caller });
  } catch (error) {
    if (!(error instanceof ForbiddenError)) throw error;
    const screen = forbiddenScreen(error, form);
    return store.read(
      (tx) => publish(names, form ? new PostRequest(tx, visit, form) : new GetRequest(tx, visit), screen),
      { caller },
    );
  }
}

async function respond(
  c: Context,
  answering: (names: string[]) => Promise<Answer | undefined>,
  form?: FormData,
): Promise<Response> {
  try {
    const names = namesIn(new URL(c.req.url));
    const answer = names && (await answering(names));
    if (!answer) return c.html(problemPage('missing', form), 404);
    writeCookies(c, answer);
    return 'page' in answer ? c.html(answer.page, answer.status) : c.redirect(answer.redirect, 303);
  } catch (error) {
    // Its message can name other tenants, so it goes to the log alone.
    console.error(error);
    return c.html(problemPage('failed', form), 500);
  }
}

/** A site on the web can point its own name at this machine, and would then be the administrator. */
async function ownHostOnly(c: Context, next: Next): Promise<Response | void> {
  const { host } = new URL(c.req.url);
  if (OWN_HOST.test(host) && OWN_HOST.test(c.req.header('host') ?? host)) return next();
  return c.text('The showcase answers only as 127.0.0.1 or localhost.', 403);
}

async function notCached(c: Context, next: Next): Promise<void> {
  c.header('Cache-Control', 'no-store');
  await next();
}

export function httpApp(store: Store<Folder>): Hono {
  const app = new Hono();
  const recentPosts = new RecentPosts();
  app.use(
    ownHostOnly,
    notCached,
    secureHeaders({ contentSecurityPolicy: { defaultSrc: ["'self'"] } }),
    csrf(),
    bodyLimit({ maxSize: 16_000_000, onError: (c) => c.html(problemPage('tooLarge'), 413) }),
  );
  app.get('*', (c) => {
    if (c.req.query('style') !== undefined) return c.body(STYLE, 200, { 'Content-Type': 'text/css; charset=utf-8' });
    return respond(c, (names) => run(store, names, readVisit(c)));
  });
  app.post('*', async (c) => {
    const form = await c.req.formData().catch(() => undefined);
    if (!form) return c.text('The request must hold a form.', 400);
    const visit = readVisit(c);
    return respond(c, (names) => recentPosts.once(visit, form, () => run(store, names, visit, form)), form);
  });
  return app;
}
