// In the place of a login, a cookie names a persona. A real application makes its caller from its session.
import type { Caller } from 'adaptree/security';

export const ADMINISTRATORS = 'administrators';
export const ADMINISTRATOR = 'administrator';
export const VISITOR = 'visitor';

/** What somebody can be in a tenant. */
export const JOBS = ['editor', 'customer'] as const;
export type Job = (typeof JOBS)[number];

/** A group, and the persona that is its one member. It holds the tenant's id, which outlasts a renaming. */
export function groupOf(job: Job, tenantId: string): string {
  return `${job}:${tenantId}`;
}

export function readGroup(text: string): { job: Job; tenantId: string } | undefined {
  const [, word, tenantId] = /^(\w+):([\w-]+)$/.exec(text) ?? [];
  const job = JOBS.find((each) => each === word);
  return job && tenantId ? { job, tenantId } : undefined;
}

/** Without a choice it is the administrator. A persona that is not known is a visitor. */
export function callerOf(persona: string = ADMINISTRATOR): Caller {
  if (persona === ADMINISTRATOR) return { id: persona, groups: [ADMINISTRATORS] };
  return readGroup(persona) ? { id: persona, groups: [persona] } : {};
}
