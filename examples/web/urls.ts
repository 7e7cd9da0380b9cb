// From content to its address, and back.
import { trailOf, type Content } from './content.js';
import type { WebRequest } from './requests.js';

export function urlOf(content: Content, query: Record<string, string> = {}): string {
  const below = trailOf(content).slice(1);
  const path = below.map(({ name }) => encodeURIComponent(name ?? '')).join('/');
  const search = new URLSearchParams(query).toString();
  return search ? `/${path}?${search}` : `/${path}`;
}

/** The address for a post. It names the content by its id, and the page that it came from by a ticket. */
export function actionOf(content: Content, request: WebRequest, query: Record<string, string>): string {
  return urlOf(content, { ...query, for: request.tx.idOf(content), ticket: request.ticket });
}

/** The names in a URL's path, or `undefined` if its escapes are broken. */
export function namesIn(url: URL): string[] | undefined {
  try {
    return url.pathname.split('/').filter(Boolean).map(decodeURIComponent);
  } catch {
    return undefined;
  }
}
