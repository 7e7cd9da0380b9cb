import fc from 'fast-check';
import { getPath, IRoot, traverse } from 'adaptree/location';
import { ChildConstraintError, IndexError, TreeCycleError, TreeError } from 'adaptree/tree';
import { Document, DocumentFragment, Element, Node, Text } from 'adaptree/tree/dom';
import { expectSame, thrownBy } from '../testing/helpers.js';

const show = (nodes: Iterable<Node>) =>
  Array.from(nodes, (node) => (node instanceof Text ? node.data : node.nodeName)).join('');
const letters = () => new Element('x').extendChildren([...'abcde']);

test('names tell siblings apart as in XPath, and follow their places', () => {
  const [first, second, odd] = [new Element('p'), new Element('p'), new Element('p[1]')];
  const document = new Document().extendChildren([first, 'text', second.appendChild('inner'), odd]);
  expect([IRoot.providedBy(document), getPath(second.at(0)), getPath(odd)]).toEqual([
    true,
    '/p[2]/#text[1]',
    '/p[1][1]',
  ]);
  expectSame(
    [traverse(document, 'p'), traverse(document, getPath(odd)), document.get('p[3]'), first.get('p')],
    [first, odd, undefined, undefined],
  );
  document.deleteAt(0);
  expect([first.__name__, second.__name__]).toEqual([null, 'p[1]']);
  second.__name__ = 'p[1]';
  expect(() => (second.__name__ = 'q')).toThrow('follows from');
  expect(() => (second.__parent__ = null)).toThrow('follows from');
});

test.each([
  'nodeName',
  'ownerDocument',
  'parentNode',
  'nodeIndex',
  'nodeLevel',
  'elementIndex',
  'previousSibling',
  'nextSibling',
  'previousElement',
  'nextElement',
  'length',
])('%s is read-only', (key) => {
  expect(Reflect.set(new Element('p'), key, 1)).toBe(false);
});

test('elements have attributes of any name', () => {
  const element = new Element('a', { href: '/' }).setAttribute('__proto__', 'x');
  expect([...element.attributes]).toEqual([
    ['href', '/'],
    ['__proto__', 'x'],
  ]);
  expect([element.getAttribute('constructor'), element.removeAttribute('href'), element.hasAttribute('href')]).toEqual([
    undefined,
    true,
    false,
  ]);
  expect(new Element('a', new Map([['b', 'c']])).getAttribute('b')).toBe('c');
  expect(() => element.setAttribute('n', 1 as never)).toThrow('must be a string');
  expect(() => new Element('')).toThrow('non-empty');
});

test('a fragment gives up its children, and live children are a valid iterable', () => {
  const [fragment, source, target] = [new DocumentFragment(['1', '2']), letters(), new Node()];
  expect(target.appendChild(fragment)).toBe(target);
  target.extendBefore(1, source).extendChildren(target);
  expect([show(target), fragment.length, source.length]).toEqual(['1abcde2', 0, 0]);
  for (const child of target) source.insertBefore(0, child);
  expect(show(source)).toBe('2edcba1');
});

test('what cannot be a child is refused', () => {
  const [node, fragment] = [letters(), new DocumentFragment([new Element('p')])];
  expect(() => node.extendChildren(['f', new Document()])).toThrow(ChildConstraintError);
  expect(() => new Text().appendChild('x')).toThrow('a Text has no children');
  expect(() => node.appendChild(5 as never)).toThrow('a DOM node or a string');
  expect(() => node.extendChildren('text')).toThrow('an iterable');
  expect(() => fragment.at(0)!.appendChild(fragment)).toThrow(TreeCycleError);
  expect(() => node.appendAfter('x')).toThrow('has no parent');
  expect(show(node)).toBe('abcde');
});

// Each row is what Python gives for 'abcde'[start:end:step].
test.each([
  [null, null, null, 'abcde'],
  [1, 3, 1, 'bc'],
  [-2, null, 1, 'de'],
  [null, -1, 2, 'ac'],
  [null, null, -1, 'edcba'],
  [3, 0, -2, 'db'],
  [-9, 9, 3, 'ad'],
  [9, -9, -1, 'edcba'],
  [3, 1, 1, ''],
  [1, 3, -1, ''],
  [-1, -3, -1, 'ed'],
  [2, Infinity, 1, 'cde'],
])('the slice %p:%p:%p is %p', (start, end, step, expected) => {
  const [deleted, replaced] = [letters(), letters()];
  expect(show(deleted.slice(start, end, step))).toBe(expected);
  expect(show(deleted.deleteSlice(start, end, step))).toBe(expected);
  expect(show(replaced.replaceSlice(start, end, step, new DocumentFragment([...expected.toUpperCase()])))).toBe(
    expected,
  );
  expect(show(deleted)).toBe([...'abcde'].filter((letter) => !expected.includes(letter)).join(''));
  expect(show(replaced)).toBe(
    [...'abcde'].map((letter) => (expected.includes(letter) ? letter.toUpperCase() : letter)).join(''),
  );
});

test('replacing never inserts', () => {
  const [node, fragment] = [letters(), new DocumentFragment(['1', '2'])];
  expect(() => node.replaceSlice(1, 1, fragment)).toThrow(IndexError);
  expect(() => node.replaceAt(0, fragment)).toThrow('lengths must be equal');
  expect(() => node.replaceSlice(0, 1, ['x'] as never)).toThrow('a DocumentFragment');
  expect(() => node.deleteAt(5)).toThrow('no child at 5');
  expect(() => node.slice(0, 1, 0)).toThrow('other than zero');
  expect([show(node), show(fragment), node.at(-6)]).toEqual(['abcde', '12', undefined]);
});

test('normalize joins adjacent text and drops empty text, at every level', () => {
  const inner = new Element('b').extendChildren(['', 'x', '', 'y']);
  const node = new Element('p').extendChildren(['1', '2', inner, '', new Element('b'), '3']).normalize();
  expect([node.length, show(node), inner.length, show(inner)]).toEqual([4, '12bb3', 1, 'xy']);
  expect([show(node.getNodesByName('#text')), node.getNodesByName('p')]).toEqual(['12xy3', []]);
});

test('DOM nodes agree with plain arrays after every step, refused ones too', () => {
  const operations = [
    'appendChild',
    'extendChildren',
    'insertBefore',
    'extendBefore',
    'appendAfter',
    'appendNodesAfter',
    'prependBefore',
    'prependNodesBefore',
    'deleteAt',
    'replaceAt',
    'removeChildren',
  ] as const;
  const step = fc.tuple(
    fc.constantFrom(...operations),
    fc.nat(7),
    fc.nat(9),
    fc.nat(9),
    fc.integer({ min: -4, max: 4 }),
  );
  const outcomes = new Set<string>();
  fc.assert(
    fc.property(fc.array(step, { minLength: 30, maxLength: 100 }), (steps) => {
      const nodes = [
        new Document(),
        ...[...'ppqpqp'].map((name) => new Element(name)),
        new Text(),
        new Text(),
        new Text(),
      ];
      let model = new Map<Node, Node[]>(nodes.map((node) => [node, []]));
      const parentOf = (node: Node) => nodes.find((each) => model.get(each)!.includes(node)) ?? null;
      const line = (node: Node | null): Node[] => (node ? [node, ...line(parentOf(node))] : []);
      const insert = (parent: Node | null, gap: number, added: Node[]) => {
        if (
          !parent ||
          parent instanceof Text ||
          added.some((each) => each instanceof Document || line(parent).includes(each))
        )
          throw new Error('refused');
        const old = model.get(parent)!;
        const without = (list: Node[]) => list.filter((each) => !added.includes(each));
        model = new Map([...model].map(([node, list]) => [node, without(list)]));
        model.set(parent, [
          ...without(old.slice(0, gap)),
          ...added.filter((each, i) => added.lastIndexOf(each) === i),
          ...without(old.slice(gap)),
        ]);
      };
      for (const [operation, n, a, b, index] of steps) {
        const [node, one, two] = [nodes[n]!, nodes[a]!, [nodes[a]!, nodes[b]!]];
        const [list, parent, before] = [model.get(node)!, parentOf(node), model];
        const own = parent ? model.get(parent)!.indexOf(node) : 0;
        const drop = (old: Node) =>
          (model = new Map(model).set(
            node,
            model.get(node)!.filter((each) => each !== old),
          ));
        const existing = () => list.at(index) ?? insert(null, 0, [])!;
        const ways = {
          appendChild: [() => node.appendChild(one), () => insert(node, list.length, [one])],
          extendChildren: [() => node.extendChildren(two), () => insert(node, list.length, two)],
          insertBefore: [() => node.insertBefore(index, one), () => insert(node, index, [one])],
          extendBefore: [() => node.extendBefore(index, two), () => insert(node, index, two)],
          appendAfter: [() => node.appendAfter(one), () => insert(parent, own + 1, [one])],
          appendNodesAfter: [() => node.appendNodesAfter(two), () => insert(parent, own + 1, two)],
          prependBefore: [() => node.prependBefore(one), () => insert(parent, own, [one])],
          prependNodesBefore: [() => node.prependNodesBefore(two), () => insert(parent, own, two)],
          deleteAt: [() => node.deleteAt(index), () => drop(existing())],
          replaceAt: [
            () => node.replaceAt(index, one),
            () => existing() === one || [insert(node, index, [one]), drop(existing())],
          ],
          removeChildren: [() => node.removeChildren(), () => list.forEach(drop)],
        };
        const isRefused = !!thrownBy(ways[operation][1]!);
        if (isRefused) model = before;
        const error = thrownBy(ways[operation][0]!);
        expect(error && error instanceof TreeError).toBe(isRefused || undefined);
        outcomes.add(error?.name ?? operation);

        for (const each of nodes) {
          const above = parentOf(each);
          const siblings = above ? model.get(above)! : [];
          const place = siblings.indexOf(each);
          const [earlier, later] = [siblings.slice(0, place), siblings.slice(place + 1)];
          const isElement = (other: Node) => other instanceof Element;
          expectSame([...each, each.length], [...model.get(each)!, model.get(each)!.length]);
          expectSame(
            [
              each.parentNode,
              each.__parent__,
              each.nodeIndex,
              each.nodeLevel,
              each.ownerDocument,
              each.previousSibling,
              each.nextSibling,
            ],
            [
              above,
              above,
              above && place,
              line(each).length - 1,
              line(each).includes(nodes[0]!) ? nodes[0] : null,
              earlier.at(-1) ?? null,
              later[0] ?? null,
            ],
          );
          expectSame(
            [each.elementIndex, each.previousElement, each.nextElement, each.__name__],
            [
              above && isElement(each) ? earlier.filter(isElement).length : null,
              earlier.findLast(isElement) ?? null,
              later.find(isElement) ?? null,
              above && `${each.nodeName}[${earlier.filter((other) => other.nodeName === each.nodeName).length + 1}]`,
            ],
          );
        }
      }
    }),
  );
  expect(outcomes).toEqual(
    new Set([...operations, 'ChildConstraintError', 'TreeCycleError', 'IndexError', 'UnsupportedOperationError']),
  );
});
