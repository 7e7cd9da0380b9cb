import { alsoProvides, defineInterface } from 'adaptree/interface';
import { Element, Text } from 'adaptree/tree/dom';

class Comment extends Text {}

test('normalize joins only plain text, and drops only that', () => {
  const marked = new Text('marked');
  alsoProvides(marked, defineInterface('IHighlight'));
  const p = new Element('p').extendChildren(['a', '', 'b', new Comment('note'), new Comment(), 'c', marked, 'd', 'e']);
  expect(Array.from(p.normalize(), (node) => [node.constructor, (node as Text).data])).toEqual([
    [Text, 'ab'],
    [Comment, 'note'],
    [Comment, ''],
    [Text, 'c'],
    [Text, 'marked'],
    [Text, 'de'],
  ]);
});
