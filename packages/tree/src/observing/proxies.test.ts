import { reactive } from '@vue/reactivity';
import { HasChild, Item, NameConflictError, Observed, Observer, StrictIndex } from 'adaptree/tree/observing';
import { expectSame } from '../testing/helpers.js';

test.each([
  ["Vue's reactive()", <T extends object>(node: T) => reactive(node) as T],
  ['a bare Proxy', <T extends object>(node: T) => new Proxy(node, {})],
])('through %s, observers and their children act as their targets do', (_, wrap) => {
  const heard: unknown[] = [];
  class Listening extends Observer {
    override childUpdate(child: Observed): void {
      heard.push(this, child);
    }
  }
  const [parent, a, b, c] = [
    new Listening(),
    new Observed('a'),
    new Item('b', new Observed('inner')),
    new Observed('c'),
  ];
  const seen = wrap(parent);
  seen.addItems(wrap(a), wrap(b));
  seen.addItems(c, { position: 0 });
  seen.moveItems(wrap(b), { before: wrap(a) });
  expectSame(parent, [c, b, a]);
  expect([seen.size, seen.indexOf(wrap(a)), seen.hasItem(wrap(a)), wrap(a).__name__]).toEqual([3, 2, true, 'a']);
  expectSame([...seen.getItems(new HasChild('inner')), ...wrap(a).getParents()], [b, parent]);

  expect(() => wrap(a).setName('b')).toThrow(NameConflictError);
  wrap(a).setName('z');
  expectSame(heard, [parent, a]);
  seen.setLevel(StrictIndex, true);
  expectSame(seen.popItems('z', wrap(c)), [c, a]);
  expect([parent.size, a.getParents(), parent.getLevel(StrictIndex)]).toEqual([1, [], 'error']);
});
