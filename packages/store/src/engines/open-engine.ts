import { InvalidArgumentError } from '@adaptree/interface';
import type { PostgresOptions } from '../types.js';
import type { Engine } from './engine.js';
import { openPostgres } from './postgres/open.js';
import { IN_MEMORY } from './sqlite/location.js';
import { openSqlite } from './sqlite/open.js';

export { IN_MEMORY };

/** The engine that a URL or a path names. It has not connected yet. No message repeats what may hold a password. */
export async function openEngine(url: string, options: PostgresOptions, mayCreate: boolean): Promise<Engine> {
  const kinds = "the path of a SQLite file, ':memory:', or a URL that starts with postgres://";
  if (typeof url !== 'string' || url === '') throw new InvalidArgumentError(`A store's location must be ${kinds}.`);
  if (/^postgres(ql)?:\/\//i.test(url)) return openPostgres(url, options);

  const isFileUrl = /^file:\/\//i.test(url);
  const isMeantForServer = /:\/\/|^postgres(ql)?:|password\s*=|:[^/\\]*@/i.test(url);
  if (isMeantForServer && !isFileUrl) throw new InvalidArgumentError(`A store's location must be ${kinds}.`);
  if (options.schema !== undefined || options.pool !== undefined) {
    throw new InvalidArgumentError('The options `schema` and `pool` need a URL that starts with postgres://.');
  }
  return openSqlite(url, mayCreate);
}
