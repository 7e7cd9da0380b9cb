/** A name as a segment of a path. Only what would be misread is escaped. */
export function escapeName(name: string): string {
  if (name.length <= 2 && (name === '.' || name === '..')) return '%2E'.repeat(name.length);
  // Nearly every name is plain, and is spared the regular expression.
  if (!name.includes('/') && !name.includes('%')) return name;
  return name.replace(/%(?=2[5EF])/g, '%25').replaceAll('/', '%2F');
}

export function unescapeName(segment: string): string {
  return segment.includes('%') ? segment.replace(/%2[5EF]/g, decodeURIComponent) : segment;
}
