// What a browser remembers: who calls, the clipboard, and a message for the next page.
import type { Context } from 'hono';
import { deleteCookie, getCookie, setCookie } from 'hono/cookie';
import { callerOf } from '../callers.js';
import type { Answer } from '../publish.js';
import type { Visit } from '../requests.js';

const PRIVATE = { httpOnly: true, sameSite: 'Lax' } as const;

export function readVisit(c: Context): Visit {
  const { persona, clipboard = '', message, undo } = getCookie(c);
  return {
    caller: callerOf(persona),
    query: new URL(c.req.url).searchParams,
    clipboard,
    message: message && c.req.method === 'GET' ? { text: message, ...(undo && { undo }) } : undefined,
    isNavigation: c.req.header('sec-fetch-mode') === 'navigate',
  };
}

export function writeCookies(c: Context, answer: Answer): void {
  const { clipboard, persona, message } = 'redirect' in answer ? answer : { clipboard: undefined };
  if (clipboard !== undefined) setCookie(c, 'clipboard', clipboard, PRIVATE);
  if (persona !== undefined) setCookie(c, 'persona', persona, PRIVATE);

  // A message lasts until the next answer, which shows it if it is a page.
  for (const [name, text] of Object.entries({ message: message?.text, undo: message?.undo })) {
    if (text) setCookie(c, name, text, PRIVATE);
    else if (getCookie(c, name) !== undefined) deleteCookie(c, name);
  }
}
