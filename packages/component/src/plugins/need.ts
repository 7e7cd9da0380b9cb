import type { Claims } from './conflicts.js';
import type { PluginRun } from './plugin-run.js';

/**
 * One application's hold on one plugin. It does not lead to the application, so a plugin at work in a base keeps no
 * tenant alive.
 */
export interface Need {
  /** The run whose registrations it relies on. A later run of the same plugin may take that over. */
  run: PluginRun;
  /** The run that it has started, and whose connections it may therefore be using. */
  started?: PluginRun;
  /** Whether the application has set that run up, and does not merely share it. */
  readonly isOwner: boolean;
  /** Those of an application in the run's own registry. */
  readonly claims: Claims | undefined;
}

/** Ends a hold. Gives the runs that it was on. */
export function release(need: Need): PluginRun[] {
  need.run.needs.delete(need);
  need.started?.users.delete(need);
  return [...new Set([need.run, need.started ?? need.run])];
}
