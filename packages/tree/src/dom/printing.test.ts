import { inspect, isDeepStrictEqual } from 'node:util';
import { Element, Text } from 'adaptree/tree/dom';

test('a DOM node prints its name, attributes and text', () => {
  const p = new Element('p', { class: 'note' }).appendChild('hi');
  expect(String(p)).toBe('Element: p');
  expect(inspect(p)).toMatch(/^Element[^]*\[p][^]*Text[^]*data: 'hi'[^]*class: 'note'/);
});

test('DOM trees are deeply equal only if they are alike', () => {
  class Comment extends Text {}
  const makers = [
    () => new Element('div'),
    () => new Element('p'),
    () => new Element('p', { id: 'a' }),
    () => new Element('p', { id: 'b' }),
    () => new Element('p', [['__proto__', 'a']]),
    () => new Element('p').appendChild('hi'),
    () => new Element('p').appendChild('ho'),
    () => new Element('p').appendChild(new Comment('hi')),
    () => new Element('p').extendChildren(['hi', 'ho']),
    () => new Element('p').extendChildren(['ho', 'hi']),
  ];
  for (const a of makers) for (const b of makers) expect(isDeepStrictEqual(a(), b())).toBe(a === b);
  const emptied = new Element('p', { id: 'a' });
  emptied.removeAttribute('id');
  expect(isDeepStrictEqual(emptied, new Element('p'))).toBe(true);
});
