import type { IndexSet } from '../catalog/model/index-set.js';
import type { Engine } from '../engines/engine.js';
import type { SiteCache } from '../sites/site-cache.js';
import type { StoreRegistry } from '../store-registry.js';
import type { LayoutWatch } from '../tables/layout-watch.js';
import type { Waiters } from './waiting.js';

/** What transactions need of their store. */
export interface TransactionHost {
  readonly engine: Engine;
  readonly layouts: LayoutWatch;
  readonly indexes: IndexSet;
  readonly sites: SiteCache;
  readonly waiters: Waiters;
  readonly registry: StoreRegistry;
  /** Whether a row that cannot be read loads as an `UnreadableNode`. */
  readonly hasPlaceholders: boolean;
  /** A commit of this process has added to the log. */
  noteLogged(): void;
  /** Takes a failure that has no caller. It never throws. */
  report(error: unknown): void;
}
