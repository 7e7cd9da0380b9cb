import { computed, reactive, toRaw } from '@vue/reactivity';
import { getPath } from 'adaptree/location';
import { Document, DocumentFragment, Element, Text } from 'adaptree/tree/dom';
import { expectSame } from '../testing/helpers.js';

describe.each([
  ["Vue's reactive()", <T extends object>(node: T) => reactive(node) as T],
  ['a bare Proxy', <T extends object>(node: T) => new Proxy(node, {})],
])('through %s, a DOM node', (_, wrap) => {
  test('answers as its target does', () => {
    const [a, b, c] = [new Element('p'), new Element('p'), new Element('p')];
    const document = new Document().extendChildren([a, 'text', b, c]);
    const seen = wrap(b);
    expect([seen.nodeIndex, seen.elementIndex, seen.nodeLevel, seen.__name__, getPath(seen)]).toEqual([
      2,
      1,
      1,
      'p[2]',
      '/p[2]',
    ]);
    const found = [
      seen.previousElement,
      seen.nextSibling,
      seen.parentNode,
      seen.ownerDocument,
      wrap(document).get('p[3]'),
    ];
    expectSame(found.map(toRaw), [a, c, document, document, c]);
    expectSame(wrap(document).getNodesByName('p'), [a, b, c]);
  });

  test('is edited as its target is, and no proxy gets into the tree', () => {
    const [parent, a, b, c] = [new Element('div'), new Element('a'), new Element('b'), new Element('c')];
    wrap(parent)
      .extendChildren([wrap(a), 'x', 'y'])
      .normalize();
    wrap(a).prependBefore(wrap(new DocumentFragment([b])));
    wrap(parent).replaceAt(-1, wrap(c));
    expectSame(parent, [b, a, c]);
    expect(() => wrap(a).appendChild(wrap(parent))).toThrow('inside it');
    wrap(parent).deleteSlice(0, 1);
    wrap(parent).deleteAt(0);
    expectSame([...parent, a.parentNode, b.parentNode, c.parentNode], [c, null, null, parent]);
  });
});

test('Vue sees changes to text and attributes', () => {
  const [text, element] = [reactive(new Text('a')), reactive(new Element('p', { id: 'a' }))];
  const both = computed(() => text.data + element.getAttribute('id'));
  expect(both.value).toBe('aa');
  text.data = 'b';
  expect(both.value).toBe('ba');
  element.setAttribute('id', 'c');
  expect(both.value).toBe('bc');
});
