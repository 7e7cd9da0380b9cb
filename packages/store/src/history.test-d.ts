import type { Commit, Store } from 'adaptree/store';
import { defineAnnotation, Node } from 'adaptree/tree';
import { expectTypeOf } from 'expect-type';

class Page extends Node {
  title = '';
}
const workflow = defineAnnotation('history.workflow', () => ({ state: 'draft' }));
declare const store: Store<Page>;

void store.transaction(
  async (tx) => {
    expectTypeOf(await tx.atRevision(tx.root, 1)).toEqualTypeOf<Page | undefined>();
    await tx.restore(tx.root, 1, { annotations: [workflow, 'another.plugin'] });
  },
  { note: 'Back' },
);
// @ts-expect-error A read commits nothing that a note could be about.
void store.read(() => {}, { note: 'Back' });

const consumer = store.consume('mailer', (commit) => expectTypeOf(commit).toEqualTypeOf<Commit>(), { from: 'start' });
expectTypeOf(consumer.stop).returns.toEqualTypeOf<Promise<void>>();
