import { existsSync } from 'node:fs';
import { InvalidArgumentError } from '@adaptree/interface';
import type { Engine } from '../engine.js';
import { loadSqlite } from './driver.js';
import { SqliteEngine } from './engine.js';
import { locate } from './location.js';

export async function openSqlite(url: string, mayCreate: boolean): Promise<Engine> {
  const location = locate(url);
  if ((!mayCreate || location.isReadOnly) && !existsSync(location.path)) {
    const advice = location.isReadOnly ? 'With mode=ro none is made.' : 'To make one, pass the option `root`.';
    throw new InvalidArgumentError(`There is no store at ${JSON.stringify(location.path)}. ${advice}`);
  }
  return new SqliteEngine(await loadSqlite(), location);
}
