// Takes the choice of the switch "View as".
import { definePlugin } from 'adaptree/component';
import { may, view } from 'adaptree/security';
import { callerOf, VISITOR } from '../callers.js';
import { Content, trailOf } from '../content.js';
import { IView, type Reply } from '../contracts.js';
import { guard, toView } from '../guard.js';
import { PostRequest } from '../requests.js';
import { urlOf } from '../urls.js';

function choose(content: Content, request: PostRequest): Reply {
  const caller = callerOf(request.value('persona') ?? VISITOR);
  const persona = caller.id ?? VISITOR;
  const nearest = trailOf(content).findLast((each) => may(caller, view, each)) ?? request.tx.root;
  if (nearest === content) return { redirect: urlOf(content), persona };
  return { redirect: urlOf(nearest), persona, message: { text: 'What you were looking at is hidden from you now.' } };
}

export const viewAs = definePlugin('view as', (registry) => {
  guard(registry, toView, 'as');
  registry.registerAdapter(choose, { required: [Content, PostRequest], provided: IView, name: 'as' });
});
