import * as fs from 'node:fs';
import { realPathOf, syncDirectory } from './disk.js';
import { ifPossible } from './errors.js';
import { decodePath, encodePath, upwardsFrom } from './names.js';
import { listRecovered } from './journal/recovery.js';

/** Readies a directory for use, and gives its path without links. */
export function openDirectory(given: string, create: boolean): string {
  const path = encodePath(given);
  const wasMade = create && fs.mkdirSync(path, { recursive: true }) !== undefined;
  if (!fs.statSync(path).isDirectory()) throw new Error('it is not a directory.');
  const real = decodePath(realPathOf(path));
  if (wasMade) upwardsFrom(real).forEach(syncDirectory);
  // A directory that cannot be listed says so when its children are asked for.
  ifPossible(() => listRecovered(real));
  return real;
}
