// Moves content one place up or down in its folder.
import { definePlugin } from 'adaptree/component';
import { Content, type Folder } from '../content.js';
import { IView, PostRequest, type Reply } from '../contracts.js';
import { urlOf } from '../urls.js';
import { belowRoot } from './below-root.js';

async function step(content: Content, folder: Folder, { tx, query, viewName }: PostRequest): Promise<Reply> {
  // Once its children are loaded, a stored folder has the whole API of an ordered node.
  await tx.load(folder);
  const neighbour = viewName === 'up' ? folder.prevKey(content) : folder.nextKey(content);
  if (neighbour !== undefined) folder.swap(content, neighbour);

  // Back to the same part of the listing, with the focus on the arrow that was pressed.
  const after = query.get('after');
  return { redirect: `${urlOf(folder, after ? { after } : {})}#${viewName}-${tx.idOf(content)}` };
}

export const reorder = definePlugin('reorder', (registry) => {
  for (const name of ['up', 'down']) {
    registry.registerAdapter(belowRoot(step), { required: [Content, PostRequest], provided: IView, name });
  }
});
