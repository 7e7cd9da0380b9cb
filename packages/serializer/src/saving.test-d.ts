import { defineInterface } from 'adaptree/interface';
import { Location, LocationIterator } from 'adaptree/location';
import { defineAnnotation, deserialize, Link, Node, registerMarker, registerNodeType, serialize } from 'adaptree/tree';
import { Element } from 'adaptree/tree/dom';
import { expectTypeOf } from 'expect-type';

class Page extends Node {
  body = '';
  next = new Link<Page>(null);
}
const page = new Page();

page.next = new Link(page);
expectTypeOf(page.next.target).toEqualTypeOf<Page | null>();
expectTypeOf(new Link(new Element('p')).target).toEqualTypeOf<Element | null>();
export const anyLink: Link = page.next;
// @ts-expect-error: not a page
page.next = new Link(new Location());
// @ts-expect-error: not a link
page.next = { target: page };
// @ts-expect-error: a link is replaced, not changed
page.next.target = page;
// @ts-expect-error: no location
new Link('about');

const workflow = defineAnnotation('workflow.state', () => ({ state: 'draft' }));
workflow.get(page).state = 'published';
expectTypeOf(workflow.get(new Location())).toEqualTypeOf<{ state: string }>();
expectTypeOf(workflow.query(new Element('p'))).toEqualTypeOf<{ state: string } | undefined>();
expectTypeOf(workflow.delete(page)).toEqualTypeOf<boolean>();
// @ts-expect-error: another type of value
workflow.set(page, { state: 1 });
for (const each of LocationIterator(page)) workflow.set(new Link(each).target ?? each, workflow.get(each));
const related = defineAnnotation('app.related', (): Link<Page>[] => []);
expectTypeOf(related.get(page)[0]?.target?.body).toEqualTypeOf<string | undefined>();

registerNodeType('app.Page', Page, {
  version: 2,
  replace: true,
  migrate: ({ text, ...rest }, from) => (from === 1 ? { ...rest, body: text } : rest),
});
registerNodeType('app.Page', Page, { version: 2, migrate: (old: { text: string }) => ({ body: old.text.trim() }) });
// @ts-expect-error: it gives no fields
registerNodeType('app.Page', Page, { version: 2, migrate: () => undefined });

const IPage = defineInterface<{ body: string }>('app.IPage');
[IPage].forEach(registerMarker);
registerMarker(IPage, { replace: true });

const text = serialize([page, new Node()]);
serialize(page, { simple: true, includeClass: true });
expectTypeOf(deserialize(text, null, { as: [Page] })).toEqualTypeOf<Page[]>();
expectTypeOf(deserialize(text, page, { as: [IPage] })).toEqualTypeOf<{ body: string }[]>();
expectTypeOf(deserialize<Page>(text)).toEqualTypeOf<Page>();
