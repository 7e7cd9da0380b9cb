// The page for a request that no view has answered.
import type { ForbiddenError } from 'adaptree/security';
import { html } from 'hono/html';
import type { Html, Screen } from '../contracts.js';
import { htmlDocument, notice } from './parts.js';
import { titleOf } from './words.js';

const PROBLEMS = {
  missing: [
    'Nothing is here',
    'It may have been renamed, moved or deleted, it may be hidden from you, or its plugin may be switched off.',
  ],
  failed: ['Something went wrong', 'The log of the server says what. Please try again.'],
  tooLarge: ['That is too much', 'A form can hold 16 MB. Nothing was saved: go back, and shorten the text.'],
} as const;

/** A form that was sent in vain is shown again, so that nothing has to be written twice. */
function whatWasTyped(form: FormData): Html | undefined {
  const typed = [...form].filter(([name, value]) => value && name !== 'for' && name !== 'revision');
  if (typed.length === 0) return undefined;
  return html`<h2>What you sent</h2>
    <dl>
      ${typed.map(
        ([name, value]) =>
          html`<dt>${name}</dt>
            <dd class="text">${value}</dd>`,
      )}
    </dl>`;
}

export function problemPage(problem: keyof typeof PROBLEMS, form?: FormData): Html {
  const [heading, advice] = PROBLEMS[problem];
  const body = html`<header><p class="brand">adaptree showcase</p></header>
    <main class="problem">
      <h1>${heading}</h1>
      <p>${advice}</p>
      ${form && whatWasTyped(form)}
      <p><a href="/">Go to the tenants</a></p>
    </main>`;
  return htmlDocument(heading, 'home', body);
}

export function forbiddenScreen({ permission }: ForbiddenError, form?: FormData): Screen {
  const reason = `This needs the permission “${titleOf(permission)}”, for all that it touches. Nothing was changed.`;
  return { heading: 'You may not do that', main: html`${notice(reason)} ${form && whatWasTyped(form)}`, status: 403 };
}
