import { defineInterface, type Attribute, type Interface } from '@adaptree/interface';

/**
 * Defines one of this package's interfaces, whose type the caller states. The members come from a function, so that a
 * bundler can drop them with an interface that is not used.
 */
export function define<T>(
  name: string,
  bases: readonly Interface[] = [],
  members?: () => Record<string | symbol, Attribute>,
): Interface<T> {
  return defineInterface(`adaptree.schema.${name}`, { extends: bases, members: members?.() }) as Interface<T>;
}
