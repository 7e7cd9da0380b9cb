import { defineInterface, type Interface } from '@adaptree/interface';

/** Defines one of this package's interfaces, whose type the caller states. */
export function define<T>(name: string, ...bases: Interface[]): Interface<T> {
  return defineInterface(`adaptree.schema.${name}`, { extends: bases }) as Interface<T>;
}
