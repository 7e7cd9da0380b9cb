import { provideHandler, resetGlobalSiteManager, type ObjectEvent } from 'adaptree/component';
import { classImplements } from 'adaptree/interface';
import { ILocation, ISublocations, Location } from 'adaptree/location';
import * as tree from 'adaptree/tree';
import { Adopt, Attributes, AttributesLifecycle, DefaultInit, Lifecycle, Nodespaces, Nodify } from 'adaptree/tree';
import {
  NodeAddedEvent,
  NodeCreatedEvent,
  NodeModifiedEvent,
  NodeMovedEvent,
  OdictStorage,
  plumbing,
} from 'adaptree/tree';
import { expectSame, grow } from '../testing/helpers.js';

class Outer extends plumbing(
  Nodespaces,
  Attributes,
  AttributesLifecycle,
  Lifecycle,
  Adopt,
  DefaultInit,
  Nodify,
  OdictStorage,
) {}
class Inner extends plumbing(
  Nodespaces,
  Attributes,
  AttributesLifecycle,
  Adopt,
  Nodify,
  Lifecycle,
  DefaultInit,
  OdictStorage,
) {}

let log: string[];
const nameOf = (node: unknown) => (node as Location | null)?.__name__ ?? node;
beforeEach(() => {
  resetGlobalSiteManager();
  log = [];
  const record = (event: ObjectEvent & Partial<NodeMovedEvent>) => {
    const way =
      'oldName' in event
        ? ` ${nameOf(event.oldParent)}/${event.oldName} ${nameOf(event.newParent)}/${event.newName}`
        : '';
    log.push(`${event.constructor.name.slice(4, -5)} ${nameOf(event.object)}${way}`);
  };
  for (const Event of [NodeMovedEvent, NodeModifiedEvent]) provideHandler(record, { required: [Event] });
});

describe.each([Outer, Inner] as (typeof Outer)[])('%p', (Class) => {
  test('sends one event for each change', () => {
    provideHandler((event) => log.push(`Created ${nameOf(event.object)}`), { required: [NodeCreatedEvent] });
    const [p, q, a] = [new Class('p'), new Class('q'), new Class('a')];
    p.set('a', a).set('a', a);
    q.set('b', a);
    tree.rename(a, 'c');
    q.set('c', 5);
    q.delete('c');
    q.delete('c');
    p.set('a', a).detach('a');
    expect(log).toEqual([
      ...['Created p', 'Created q', 'Created a', 'Added a null/null p/a', 'Moved b p/a q/b', 'Moved c q/b q/c'],
      ...['Removed c q/c null/null', 'Added 5 null/null q/c', 'Removed 5 q/c null/null'],
      ...['Added a null/null p/a', 'Detached a p/a null/null'],
    ]);
  });

  test('a move to or from a node without Lifecycle is a move', () => {
    const [p, plain] = [new Class('p'), new tree.OrderedNode('plain')];
    const [a] = grow(plain, 'a');
    p.set('a', a);
    plain.set('a', a!);
    expect(log).toEqual(['Moved a plain/a p/a', 'Moved a p/a plain/a']);
  });

  test('several steps of one node in one change are each sent', () => {
    const p = new Class('p');
    const x = new Class();
    p.update([
      ['x', x],
      ['y', x],
      ['y', 2],
    ]);
    expect(log).toEqual([
      'Added y null/null p/x',
      'Moved y p/x p/y',
      'Removed y p/y null/null',
      'Added 2 null/null p/y',
    ]);
  });

  test('added, moved and removed reach the handlers of every descendant', () => {
    class Box extends Location {
      sublocations = () => [Object.assign(new Location(), { __name__: 'boxed' })];
    }
    classImplements(Box, ISublocations);
    const [p, a] = [new Class('p'), new Class()];
    grow(a, 'b')[0]!.set('box', new Box());
    const reached: unknown[] = [];
    provideHandler((node, event) => reached.push(event.object === a && node.__name__), {
      required: [ILocation, NodeMovedEvent],
    });
    tree.moveTo(a, p, 'x');
    tree.rename(a, 'y');
    p.clear();
    expect(reached.join(' ')).toBe('x b box boxed y b box boxed y b box boxed');
  });

  test('suppression nests, and ends on an error', () => {
    const p = new Class('p');
    const result = p.suppressEvents(() => {
      p.suppressEvents(() => p.set('a', 1));
      return p.set('b', 2).attrs.set('c', 3).size;
    });
    expect(() => p.suppressEvents(() => p.getOrThrow('z'))).toThrow(tree.KeyError);
    p.set('d', 4);
    expect([result, log]).toEqual([1, ['Added 4 null/null p/d']]);
  });

  test('a refused change sends nothing, and a handler that throws finds and leaves the tree whole', () => {
    const [p, a, b] = [new Class('p'), new Class(), new Class()];
    expect(() => p.update({ a, p })).toThrow(tree.TreeCycleError);
    expect(log).toEqual([]);
    provideHandler(
      () => {
        throw new Error(`saw ${p.size}`);
      },
      { required: [NodeAddedEvent] },
    );
    expect(() => p.update({ a, b })).toThrow('saw 2');
    expectSame([...p.values(), a.parent, b.parent, log.length], [a, b, p, p, 2]);
  });

  test('a change in attrs is a modified event of the owner', () => {
    const p = new Class('p');
    p.attrs.update({ a: 1, b: 2 }).delete('a');
    p.attrs.delete('a');
    expect(log).toEqual(['Modified p', 'Modified p']);
  });
});

test('AttributesLifecycle also works on the class of attrs', () => {
  const node = new tree.Node('n');
  node.attrs.set('quiet', 1);
  const loud = Object.assign(new tree.Node('loud'), {
    attributesFactory: plumbing(AttributesLifecycle, Nodify, OdictStorage),
  });
  loud.attrs.set('a', 1);
  expect(log).toEqual(['Modified loud']);
});
