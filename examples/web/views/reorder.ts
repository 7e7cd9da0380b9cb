// Moves content one place up or down in its folder.
import { definePlugin } from 'adaptree/component';
import { Content, type Folder } from '../content.js';
import { IView, type Reply } from '../contracts.js';
import { guard, toArrange } from '../guard.js';
import { startOfPageWith } from '../page/listing.js';
import { PostRequest } from '../requests.js';
import { urlOf } from '../urls.js';
import { belowRoot } from './below-root.js';

async function step(content: Content, folder: Folder, request: PostRequest): Promise<Reply> {
  const { tx, viewName } = request;
  // The neighbour is the next one that the caller can see.
  const siblings = (await tx.children(folder, { limit: Infinity })).map(([, sibling]) => sibling);
  const index = siblings.indexOf(content) - (viewName === 'up' ? 1 : 0);
  const [upper, lower] = [siblings[index], siblings[index + 1]];
  if (upper && lower) await tx.placeBefore(lower, upper);

  // To the part of the listing where it is now, with the focus on the arrow that was pressed.
  const after = await startOfPageWith(content.name ?? '', folder, request);
  return { redirect: `${urlOf(folder, after ? { after } : {})}#${viewName}-${tx.idOf(content)}` };
}

export const reorder = definePlugin('reorder', (registry) => {
  for (const name of ['up', 'down']) {
    guard(registry, toArrange, name);
    registry.registerAdapter(belowRoot(step), { required: [Content, PostRequest], provided: IView, name });
  }
});
