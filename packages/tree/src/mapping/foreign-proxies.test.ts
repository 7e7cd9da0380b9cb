import { effect, reactive } from '@vue/reactivity';
import { provideHandler, resetGlobalSiteManager } from 'adaptree/component';
import { clone } from 'adaptree/copy';
import { Located } from 'adaptree/location';
import { copyTo, Lifecycle, moveTo, Node, NodeMovedEvent, NodeReorderedEvent, plumbing, rename } from 'adaptree/tree';
import { ChildFactory, OrderedNode, VolatileStorageInvalidate } from 'adaptree/tree';
import { Element } from 'adaptree/tree/dom';
import { copyStrict } from 'fast-copy';
import { expectSame, grow } from '../testing/helpers.js';

class Page extends plumbing(Lifecycle, VolatileStorageInvalidate, ChildFactory, Node)<Page> {
  title = '';
}

beforeEach(() => resetGlobalSiteManager());

describe.each<[string, <T extends object>(node: T) => T]>([
  ["Vue's reactive()", (node) => reactive(node) as never],
  ['a bare Proxy', (node) => new Proxy(node, {})],
])('a node seen through %s', (_, wrap) => {
  test.each([3, 200])('is changed as the node itself, among %i children', (count) => {
    const root = new Page();
    const names = Array.from({ length: count }, (_, index) => `n${index}`);
    const children = names.map((name) => new Page(name));
    const seen = wrap(root);
    for (const child of children.toReversed()) seen.insertFirst(wrap(child));
    expectSame(root.values(), children);
    expect(children.every((child) => child.parent === root && seen.node(child.uuid) === child)).toBe(true);

    seen.moveLast(wrap(children[0]!));
    seen.delete('n1');
    seen.invalidate('n2');
    expect([[...root.keys()], seen.indexOf(children[0]!), root.index.size]).toEqual([
      [...names.slice(3), 'n0'],
      count - 3,
      count - 1,
    ]);
    expectSame([children[1]!.parent, children[2]!.parent], [null, null]);
    expect(() => wrap(children[0]!).set('loop', seen)).toThrow('inside it');
  });

  test('is moved, renamed and copied as itself', () => {
    const [from, to] = [new Page(), new Page()];
    const [page] = grow(from, 'page');
    const names = [moveTo(wrap(page!), wrap(to)), rename(wrap(page!), 'new'), copyTo(wrap(page!), wrap(to))];
    expect([names, from.size]).toEqual([['page', 'new', 'new-2'], 0]);
    expectSame([to.get('new'), to.get('new-2')!.parent, wrap(to).copy().get('new')], [page, to, page]);
  });

  test('takes a child that has named the proxy as its parent', () => {
    const root = new Page();
    const child = new Page('a', wrap(root));
    wrap(root).set('a', child);
    expectSame([root.get('a'), child.parent], [child, root]);
  });

  test('what it makes on first use belongs to the node itself', () => {
    const root = Object.assign(new Page(), { factories: { made: Page } });
    const seen = wrap(root);
    seen.get('made');
    seen.attrs.set('a', 1);
    seen.uuid = 'chosen';
    expectSame(
      [root.get('made')!.parent, root.attrs.parent, root.attrs.get('a'), root.node('chosen')],
      [root, root, 1, root],
    );
  });

  test('its events are about the node itself', () => {
    const root = new Page();
    const [, b] = grow(root, 'a', 'b');
    const heard: unknown[] = [];
    provideHandler((event) => heard.push(event.object), { required: [NodeReorderedEvent] });
    provideHandler((event) => heard.push(event.constructor.name, event.object, event.oldParent), {
      required: [NodeMovedEvent],
    });
    wrap(root).swap('a', 'b');
    wrap(root).detach('b');
    wrap(root).suppressEvents(() => root.clear());
    expectSame(heard, [root, 'NodeDetachedEvent', b, root]);
  });

  test('a DOM node knows its place', () => {
    const [parent, second] = [new Element('div'), new Element('p')];
    parent.extendChildren([new Element('p'), second]);
    expectSame([wrap(second).__name__, [...wrap(parent).sublocations()][1]], ['p[2]', second]);
  });
});

test('fields stay reactive, also those of a child that is read through the proxy', () => {
  const seen = reactive(new Page().set('a', new Page()));
  const titles: string[] = [];
  effect(() => titles.push(seen.getOrThrow('a').title));
  seen.getOrThrow('a').title = 'New';
  expect(titles).toEqual(['', 'New']);
});

describe('a node keeps its children', () => {
  test('when its class is made a location once more', () => {
    const node = new (Located(Page))();
    const [child] = grow(node, 'a');
    expectSame([node.get('a'), new Proxy(node, {}).get('a'), child!.parent], [child, child, node]);
  });

  test('when it is frozen before the first one comes', () => {
    const node = Object.freeze(new OrderedNode());
    node.set('a', new OrderedNode());
    expect([[...node.keys()], [...clone(node).keys()], Object.isFrozen(clone(node))]).toEqual([['a'], ['a'], true]);
  });

  test('when it is frozen, and a shallow copy of it gets more', () => {
    const node = Object.freeze(new OrderedNode().set('a', new OrderedNode()));
    const twin = node.copy().set('b', new OrderedNode());
    expect([[...node.keys()], [...twin.keys()], twin.get('b')!.parent === twin]).toEqual([['a'], ['a', 'b'], true]);
  });

  test("in another library's copy of all its properties, which then goes its own way", () => {
    const node = new OrderedNode().set('a', new OrderedNode());
    const twin = copyStrict(node);
    twin.set('b', new OrderedNode());
    expect([[...node.keys()], [...twin.keys()]]).toEqual([['a'], ['a', 'b']]);
  });
});
