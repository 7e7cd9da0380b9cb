const SLASH = 0x2f;
const PERCENT = 0x25;

/** For a short name, this loop costs less than two calls of `includes`. */
function hasSlashOrPercent(name: string): boolean {
  for (let index = 0; index < name.length; index++) {
    const code = name.charCodeAt(index);
    if (code === SLASH || code === PERCENT) return true;
  }
  return false;
}

/** A name as a segment of a path. Only what would be misread is escaped. */
export function escapeName(name: string): string {
  if (name.length <= 2 && (name === '.' || name === '..')) return '%2E'.repeat(name.length);
  // Nearly every name is plain, and is spared the regular expression.
  if (!hasSlashOrPercent(name)) return name;
  return name.replace(/%(?=2[5EF])/g, '%25').replaceAll('/', '%2F');
}

export function unescapeName(segment: string): string {
  return segment.includes('%') ? segment.replace(/%2[5EF]/g, decodeURIComponent) : segment;
}
