import { badArgument, checkString } from '@adaptree/interface/internal';
import { getPath } from './info.js';

function normalize(path: string): string {
  const isAbsolute = path.startsWith('/');
  const segments: string[] = [];
  for (const segment of path.split('/')) {
    if (segment === '' || segment === '.') continue;
    if (segment === '..' && segments.length > 0 && segments.at(-1) !== '..') segments.pop();
    else if (segment !== '..' || !isAbsolute) segments.push(segment);
  }
  return isAbsolute ? `/${segments.join('/')}` : segments.join('/') || '.';
}

/** An absolute path without `.`, `..` and spare slashes; or, for an object, its path. */
export function canonicalPath(pathOrObject: unknown): string {
  if (typeof pathOrObject !== 'string') return getPath(pathOrObject);
  if (!pathOrObject.startsWith('/')) throw badArgument('canonicalPath: the path', 'absolute', pathOrObject);
  return normalize(pathOrObject);
}

/** Appends relative paths to a path, and resolves `.` and `..`. */
export function joinPath(path: string, ...relativePaths: string[]): string {
  checkString(path, 'joinPath: the path');
  for (const each of relativePaths) {
    if (checkString(each, 'joinPath: a further path').startsWith('/')) {
      throw badArgument('joinPath: a further path', 'relative', each);
    }
  }
  return normalize([path || '.', ...relativePaths].join('/'));
}
