import type { Plugin } from '@adaptree/component';
import type { LocationLike } from '@adaptree/location';
import type { TreeHost } from '../nodes/loaded-tree.js';

/** What sites need of their store. */
export interface SiteHost {
  readonly plugins: ((site: LocationLike) => readonly Plugin[]) | undefined;
  readonly trees: TreeHost;
  /** After how many milliseconds without use a site is dropped. */
  readonly idleSites: number;
  /** Takes a failure that has no caller. It never throws. */
  report(error: unknown): void;
  /** Runs `fn` in the store's registry and as part of no request, so that its timers keep none alive. */
  outsideRequests<T>(fn: () => T): T;
  /** Runs the work of plugins in that way. It may start no transaction. */
  runPlugins(work: () => Promise<void>): Promise<void>;
}

/** How many milliseconds the store waits for what it cannot end itself: a start, or a use of a site. */
export const PATIENCE = 10_000;
