/** A name as a segment of a path. Only what would be misread is escaped. */
export function escapeName(name: string): string {
  if (name === '.' || name === '..') return '%2E'.repeat(name.length);
  return name.replace(/%(?=2[5EF])/g, '%25').replaceAll('/', '%2F');
}

export function unescapeName(segment: string): string {
  return segment.replace(/%2[5EF]/g, decodeURIComponent);
}
