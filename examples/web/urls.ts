// From content to its address, and back.
import { trailOf, type Content } from './content.js';

export function urlOf(content: Content, query: Record<string, string> = {}): string {
  const below = trailOf(content).slice(1);
  const path = below.map(({ name }) => encodeURIComponent(name ?? '')).join('/');
  const search = new URLSearchParams(query).toString();
  return search ? `/${path}?${search}` : `/${path}`;
}

/** The names in a URL's path, or `undefined` if its escapes are broken. */
export function namesIn(url: URL): string[] | undefined {
  try {
    return url.pathname.split('/').filter(Boolean).map(decodeURIComponent);
  } catch {
    return undefined;
  }
}
