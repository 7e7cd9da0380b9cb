import type { Ordering } from '../../types.js';
import type { IndexDefinition } from './definition.js';

export class IndexOrdering implements Ordering {
  readonly kind = 'ordering';

  constructor(
    readonly index: IndexDefinition,
    readonly by: 'ascending' | 'descending' | 'relevance',
  ) {}
}

/** One key of an order. */
export type SortKey = IndexOrdering | { readonly index?: undefined; readonly by: 'name' | 'position' };
