import type { StoreOptions } from '@adaptree/store';
import { sentenceOf, UsageError } from '../terminal/errors.js';
import { tell } from '../terminal/output.js';

/** The path or URL that STORE or TARGET stands for. */
export function locationOf(operand: string): string {
  if (operand !== '-') return operand;
  if (process.env.DATABASE_URL) return process.env.DATABASE_URL;
  throw new UsageError('- stands for DATABASE_URL, which is not set.');
}

export function isPostgres(location: string): boolean {
  return /^postgres(ql)?:\/\//i.test(location);
}

/**
 * The program's options, without those that would let a command do what nobody has asked of it: make a database,
 * upgrade one, or go to the one of the program's pool in place of STORE.
 */
export function optionsFor(location: string, app: StoreOptions = {}, givenSchema: string | undefined): StoreOptions {
  const { root, pool, schema: appSchema, ...others } = app;
  const schema = givenSchema ?? (isPostgres(location) ? appSchema : undefined);
  return {
    ...others,
    ...(schema !== undefined && { schema }),
    setUp: false,
    upgrade: false,
    reindex: false,
    requireCaller: false,
    onError: (error) => tell(sentenceOf(error)),
  };
}
