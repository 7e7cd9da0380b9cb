import type { Invalid } from '@adaptree/interface';
import { abridge } from '@adaptree/interface/internal';
import { ValidationError } from '../base/field.js';

/** A step of a path: a field's name, an index, or a mapping's key. */
export type PathKey = string | number;

/** One problem, as plain data. */
export interface Issue {
  /** The way from the top to the value. That of an invariant ends at its object. */
  readonly path: readonly PathKey[];
  /** What is wrong, in words to show beside an input. */
  readonly message: string;
  /** The `code` of the error, such as `ERR_TOO_LONG`. */
  readonly code: string;
}

/** A path that shares its beginning with others, so that going one level down costs the same at any depth. */
export type Place = { readonly up: Place; readonly key: PathKey; readonly depth: number } | undefined;

/** An error with the way to its value. */
export type Problem = readonly [place: Place, error: Invalid];

export function below(up: Place, key: PathKey): Place {
  return { up, key, depth: (up?.depth ?? 0) + 1 };
}

export function reasonOf(error: Invalid): string {
  return error instanceof ValidationError ? error.reason : error.message;
}

export function pathTo(place: Place): PathKey[] {
  const path: PathKey[] = [];
  for (; place; place = place.up) path.push(place.key);
  return path.reverse();
}

export function issueAt(place: Place, error: Invalid): Issue {
  return { path: pathTo(place), message: reasonOf(error), code: error.code };
}

/** A step as it is written in `home.lines[0]["a b"]`. */
export function stepText(key: PathKey): string {
  if (typeof key === 'number') return `[${key}]`;
  return /^[\w$]{1,100}$/.test(key) ? `.${key}` : `[${JSON.stringify(abridge(key))}]`;
}

/** How many problems a message spells out. */
export const MOST_LISTED = 20;

/** A problem in a message: its path as text, and its reason. */
export type Line = readonly [where: string, reason: string];

export function listLines(lines: readonly Line[], hasMore: boolean): string {
  const texts = lines.map(([where, reason]) => (where ? `${where.replace(/^\./, '')}: ${reason}` : reason));
  if (hasMore) texts.push('and more: see `issues`.');
  return texts.map((text) => `\n  - ${text}`).join('');
}
