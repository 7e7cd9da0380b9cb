const SLASH = 47;
const PERCENT = 37;

/** Nearly every name is plain, and this loop finds that out in a quarter of a regular expression's time. */
function hasSlashOrPercent(name: string): boolean {
  for (let index = 0; index < name.length; index++) {
    const code = name.charCodeAt(index);
    if (code === SLASH || code === PERCENT) return true;
  }
  return false;
}

/** A name as a segment of a path. Only what would be misread is escaped. */
export function escapeName(name: string): string {
  if (name === '.' || name === '..') return '%2E'.repeat(name.length);
  if (!hasSlashOrPercent(name)) return name;
  return name.replace(/%(?=2[5EF])/g, '%25').replaceAll('/', '%2F');
}

export function unescapeName(segment: string): string {
  return segment.replace(/%2[5EF]/g, decodeURIComponent);
}
