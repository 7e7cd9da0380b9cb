import { defineInterface } from 'adaptree/interface';
import * as tree from 'adaptree/tree';
import { Adopt, Attributes, DefaultInit, defineBehavior, DictStorage, INode, IOrder, IStorage } from 'adaptree/tree';
import { Node, Nodify, OdictStorage, Order, OrderedNode, plumbing, PlumbingError, Storage } from 'adaptree/tree';
import { expectSame, grow } from '../testing/helpers.js';

const ILogged = defineInterface('test.ILogged');

function logging(name: string, log: string[]) {
  return defineBehavior(
    name,
    { requires: [Nodify], provides: [ILogged] },
    (Base) =>
      class extends Base {
        override set(key: string, child: unknown): this {
          log.push(`${name} ${this.size}`);
          super.set(key, child);
          log.push(`${name} ${this.size}`);
          return this;
        }
      },
  );
}

test('the first behavior is outermost, and the class has the interfaces of them all', () => {
  const log: string[] = [];
  const node = new (plumbing(logging('outer', log), logging('inner', log), Order, Nodify, OdictStorage))().set('a', 1);
  expect(log).toEqual(['outer 0', 'inner 0', 'inner 1', 'outer 1']);
  expect([ILogged, IOrder, INode, IStorage].map((iface) => iface.providedBy(node))).toEqual([true, true, true, true]);
  expect(ILogged.providedBy(new OrderedNode())).toBe(false);
});

test('a missing prerequisite is named when the class is made', () => {
  expect(() => plumbing(Attributes, Nodify, DictStorage)).toThrow(/^Attributes needs Nodespaces\./);
  expect(() => plumbing(Order, Nodify, DictStorage)).toThrow(/^Order needs OdictStorage/);
  expect(() => plumbing(Nodify)).toThrow(PlumbingError);
  const Needy = defineBehavior('Needy', { requires: [INode] }, (Base) => Base);
  expect(() => plumbing(Needy, DictStorage)).toThrow('Needy needs a behavior that provides INode');
  expect(new (plumbing(Needy, Nodify, DictStorage))().size).toBe(0);
});

test('bad behaviors and stacks are refused', () => {
  expect(() => plumbing(undefined as never)).toThrow('argument 1 must be a behavior');
  expect(() => plumbing(Adopt, Adopt, DictStorage)).toThrow('Adopt is in the stack twice');
  expect(() => plumbing(defineBehavior('Stray', {}, () => class {}))).toThrow('must give a class that extends Base');
  expect(() => defineBehavior('Bad', { requires: [5 as never] }, (Base) => Base)).toThrow('requires[0]');
  expect(() => new (plumbing(Nodify, Storage))().get('a')).toThrow('has no storage');
  expect(() => new OrderedNode(5 as never)).toThrow('must be a string');
});

test('DefaultInit names a parent without being stored in it', () => {
  const parent = new Node('parent');
  const child = new Node('child', parent);
  expect([child.path, parent.size, parent.index.size]).toEqual([['parent', 'child'], 0, 1]);
  expect(() => child.set('loop', parent)).toThrow('inside it');
  parent.set('child', child);
  expectSame([parent.get('child'), child.parent, parent.node(child.uuid)], [child, parent, child]);
});

describe('a refusal by any layer takes back the whole change', () => {
  const Picky = defineBehavior(
    'Picky',
    {},
    (Base) =>
      class extends Base {
        override set(key: string, child: unknown): this {
          super.set(key, child);
          if (key === 'late') throw new Error('too late');
          return this;
        }
        override delete(key: string): boolean {
          if (key === 'kept') throw new Error('kept');
          return key !== 'stuck' && super.delete(key);
        }
      },
  );
  class Outside extends plumbing(Picky, Adopt, DefaultInit, Nodify, OdictStorage) {}
  class Inside extends plumbing(Adopt, Picky, DefaultInit, Nodify, OdictStorage) {}

  test.each([Outside, Inside])('%p', (Class) => {
    const [from, to] = [new Class(), new Class()];
    const [a, kept, stuck] = grow(from, 'a', 'kept', 'stuck');
    const [old] = grow(to, 'old');
    expect(() => to.set('late', a)).toThrow('too late');
    expect(() => to.set('old', kept)).toThrow('kept');
    expect(() => to.set('old', stuck)).toThrow('does not give up');
    expect(() => from.clear()).toThrow('kept');
    expectSame([...from.values(), ...to.values()], [a, kept, stuck, old]);
    expectSame([a!.parent, a!.name, kept!.parent, old!.parent], [from, 'a', from, to]);
  });
});

test('a behavior that translates keys is followed by has, pop and moves', () => {
  const Lower = defineBehavior(
    'Lower',
    {},
    (Base) =>
      class extends Base {
        override get(key: string) {
          return super.get(key.toLowerCase());
        }
        override set(key: string, child: unknown) {
          return super.set(key.toLowerCase(), child);
        }
        override delete(key: string) {
          return super.delete(key.toLowerCase());
        }
      },
  );
  const node = new (plumbing(Adopt, Lower, Nodify, OdictStorage))();
  const child = new OrderedNode();
  node.set('ABC', child);
  expect([node.has('aBc'), [...node.keys()]]).toEqual([true, ['abc']]);
  new OrderedNode().set('x', child);
  expect(node.size).toBe(0);
});

test('printing shows values, keeps a name on one line, and ends on loops and at its limit', () => {
  const Loose = class Loose extends plumbing(DefaultInit, Nodify, OdictStorage) {};
  const node = new Loose('a\nb');
  node.update({ text: 'x', self: node });
  const log = jest.spyOn(console, 'log').mockImplementation(() => {});
  node.printTree();
  expect(log.mock.calls).toEqual([['Loose: a\\nb\n  text: "x"\n  Loose: a\\nb']]);
  log.mockRestore();

  const top = new OrderedNode();
  for (let level = 0, last = top; level < 16_000; level++) last = grow(last, 'n')[0]!;
  expect(() => top.treeRepr()).toThrow('too large to print');
});

describe('stacking on a ready-made class', () => {
  test('gives a subclass with the new behaviors outermost', () => {
    const log: string[] = [];
    class Folder extends plumbing(logging('outer', log), Node) {}
    const folder = new Folder('f').set('a', new Node());
    expect([folder instanceof Node, ILogged.providedBy(folder), ILogged.providedBy(new Node()), log]).toEqual([
      true,
      true,
      false,
      ['outer 0', 'outer 1'],
    ]);
    expectSame([folder.name, folder.node(folder.getOrThrow('a').uuid)], ['f', folder.get('a')]);
  });

  test('a refusal by a new behavior takes back what the class did', () => {
    const Refusing = defineBehavior(
      'Refusing',
      {},
      (Base) =>
        class extends Base {
          override set(key: string, child: unknown): this {
            super.set(key, child);
            throw new Error('refused');
          }
        },
    );
    const [from, to] = [new Node(), new (plumbing(Refusing, Node))()];
    const [child] = grow(from, 'a');
    expect(() => to.set('a', child!)).toThrow('refused');
    expectSame([to.size, child!.parent], [0, from]);
  });

  test('Fallback and UUIDAware work around it', () => {
    const Class = plumbing(tree.Fallback, tree.UUIDAware, Node);
    const root = Object.assign(new Class(), { fallbackKey: 'defaults' });
    const [defaults, page] = grow(root, 'defaults', 'page');
    const [logo] = grow(defaults!, 'logo');
    expectSame([page!.get('logo'), page!.has('logo'), root.node(logo!.uuid)], [logo, false, logo]);
  });

  test('what the class has already, or lacks, is named', () => {
    expect(() => plumbing(Order, Node)).toThrow('Node has Order');
    expect(() => plumbing(DictStorage, Node)).toThrow('Node has a storage');
    expect(() => plumbing(Attributes, OrderedNode)).toThrow('Attributes needs Nodespaces');
    expect(() => plumbing(Node as never, Adopt)).toThrow('only be the last argument');
    expect(() => plumbing(Adopt, Map as never)).toThrow('must be a behavior');
  });
});
