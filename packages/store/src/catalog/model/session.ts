import type { LoadedTree } from '../../nodes/loaded-tree.js';
import type { Loader } from '../../nodes/loader.js';
import type { StoreSql } from '../../tables/layout.js';
import type { Comparison, IndexSet } from './index-set.js';

/** What it takes to work on the tables of indexes, where no node is loaded. */
export interface IndexSql extends StoreSql {
  readonly indexes: IndexSet;
}

/** What the catalog needs of an attempt. */
export interface CatalogSession extends IndexSql {
  readonly isRead: boolean;
  readonly tree: LoadedTree;
  readonly loader: Loader;
  /** Throws if the attempt has ended, failed or run out of time. */
  checkUsable(): void;
}

/** As the attempt's snapshot shows them. */
export function indexesOf({ indexes, layout }: Pick<CatalogSession, 'indexes' | 'layout'>): Comparison {
  return indexes.compareWith(layout.settings.indexes);
}
