import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InvalidArgumentError } from '@adaptree/interface';
import type { PostgresOptions } from '../types.js';
import type { Engine } from './engine.js';
import { openPostgres } from './postgres.js';
import { loadSqlite } from './sqlite-driver.js';
import { IN_MEMORY, SqliteEngine } from './sqlite.js';

/** The engine that a URL or a path names. It has not connected yet. No message repeats what may hold a password. */
export async function openEngine(url: string, options: PostgresOptions, mayCreate: boolean): Promise<Engine> {
  const kinds = "the path of a SQLite file, ':memory:', or a URL that starts with postgres://";
  if (typeof url !== 'string' || url === '') throw new InvalidArgumentError(`A store's location must be ${kinds}.`);
  if (/^postgres(ql)?:\/\//i.test(url)) return openPostgres(url, options);

  const isFileUrl = url.startsWith('file://');
  const isMeantForServer = /:\/\/|^postgres(ql)?:|password\s*=|:[^/\\]*@/i.test(url);
  if (isMeantForServer && !isFileUrl) throw new InvalidArgumentError(`A store's location must be ${kinds}.`);
  if (options.schema !== undefined || options.pool !== undefined) {
    throw new InvalidArgumentError('The options `schema` and `pool` need a URL that starts with postgres://.');
  }
  // Handles are opened as they are needed, and the working directory may have changed by then.
  const path = url === IN_MEMORY ? url : resolve(isFileUrl ? fileURLToPath(url) : url);
  if (!mayCreate && !existsSync(path)) {
    throw new InvalidArgumentError(
      `There is no store at ${JSON.stringify(path)}. To make one, pass the option \`root\`.`,
    );
  }
  return new SqliteEngine(await loadSqlite(), path);
}
