import type { Class } from '@adaptree/interface';
import { runInScope } from './current.js';
import { UtilityCycleError } from './errors.js';
import { invoker, type Invoke } from './factories.js';
import { label } from './near-misses.js';
import type { Entry } from './registration.js';

const underConstruction: Entry[] = [];

/** Builds the utility with its own registry current, so that it never captures the site that happened to ask first. */
export function buildOnce(entry: Entry): Invoke {
  return () => {
    const start = underConstruction.indexOf(entry);
    if (start >= 0) throw new UtilityCycleError([...underConstruction.slice(start), entry].map(label));
    underConstruction.push(entry);
    try {
      const { home } = entry;
      const utility = runInScope({ registry: home, site: home.site }, invoker(entry.factory as Class)) ?? undefined;
      // A rejection is a failure too. Other thenables are left alone, as `then` may set them running.
      if (Object.prototype.toString.call(utility) === '[object Promise]') {
        (utility as Promise<unknown>).catch(() => (entry.component = undefined));
      }
      return (entry.component = utility);
    } finally {
      underConstruction.pop();
    }
  };
}
