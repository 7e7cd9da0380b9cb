import { Components, type Registration } from 'adaptree/component';
import { defineInterface } from 'adaptree/interface';
import { onCommit, type Change, type Transaction } from 'adaptree/store';
import { Link, Node } from 'adaptree/tree';
import { expectTypeOf } from 'expect-type';

class Page extends Node {
  title = '';
  seeAlso = new Link<Page>(null);
}
const ITitled = defineInterface<{ title: string }>('changes.ITitled');
const registry = new Components();

const registration = onCommit(registry, Page, async (page, change) => {
  expectTypeOf(page).toEqualTypeOf<Page>();
  expectTypeOf(change).toEqualTypeOf<Change<Page>>();
  expectTypeOf(change.previous).toEqualTypeOf<Page | undefined>();
});
expectTypeOf(registration).toEqualTypeOf<Registration>();
onCommit(registry, ITitled, (node) => expectTypeOf(node.title).toBeString(), { subtrees: true });
// @ts-expect-error -- not every Node is a Page
onCommit(registry, Node, (page: Page) => page.title);

export function ids(tx: Transaction, page: Page): void {
  expectTypeOf(tx.idOf(page)).toEqualTypeOf<string>();
  expectTypeOf(tx.idOf(page.seeAlso)).toEqualTypeOf<string | undefined>();
  expectTypeOf(tx.changes()).toEqualTypeOf<Change[]>();
  expectTypeOf([page].map(tx.idOf)).toEqualTypeOf<string[]>();
}
