import { checkArray, checkString } from '@adaptree/interface/internal';
import type { EntryKind } from './kinds.js';

export type IsIgnored = (name: string, kind: EntryKind) => boolean;

/** Whether a name consists of these pieces, with anything between them. It never backtracks, as a `RegExp` would. */
function fits(name: string, [first = '', ...rest]: readonly string[]): boolean {
  const last = rest.pop();
  if (last === undefined) return name === first;
  if (!name.startsWith(first)) return false;
  let position = first.length;
  for (const piece of rest) {
    const found = name.indexOf(piece, position);
    if (found < 0) return false;
    position = found + piece.length;
  }
  return name.slice(position).endsWith(last);
}

/** In a pattern, `*` is any characters of a name, and a last `/` means a directory. */
export function ignoring(patterns: readonly string[]): IsIgnored {
  const rules = checkArray(patterns, 'The option `ignore`').map((pattern) => {
    const needsDirectory = checkString(pattern, 'Each of `ignore`').endsWith('/');
    return { needsDirectory, pieces: (needsDirectory ? pattern.slice(0, -1) : pattern).split('*') };
  });
  return (name, kind) =>
    rules.some((rule) => (kind === 'directory' || !rule.needsDirectory) && fits(name, rule.pieces));
}
