import fc from 'fast-check';
import { copy } from 'adaptree/copy';
import { alsoProvides } from 'adaptree/interface';
import { getPath, IRoot, registerLocationAdapters, traverse } from 'adaptree/location';
import { IndexError, TreeError } from 'adaptree/tree';
import { ERROR, HasChild, IGNORE, Item, MultiParent, NameConflict, NameIndex, Observed } from 'adaptree/tree/observing';
import {
  Observer,
  RedundantAdd,
  Selector,
  SelectorError,
  StrictIndex,
  WARN,
  type ChildChange,
} from 'adaptree/tree/observing';
import { expectSame, thrownBy } from '../testing/helpers.js';

const items = (names: string) => [...names].map((name) => new Item({ name }));
const show = (children: Iterable<Observed>) => Array.from(children, (child) => child.getName()).join('');

let warn: jest.SpyInstance;
beforeEach(() => (warn = jest.spyOn(console, 'warn').mockImplementation(() => {})));
afterEach(() => warn.mockRestore());

test('selectors find children, in order and each once', () => {
  class Vowels extends Selector {
    select = (parent: Observer) => [...parent].filter((child) => 'ae'.includes(child.getName())).reverse();
  }
  const [a, b, c, e] = items('abce') as [Item, Item, Item, Item];
  const parent = new Observer(a, b, c, e);
  b.addItems(new Observed({ name: 'x' }));
  expect(show(parent.getItems(-1, 'b', a, 0, 'z', 9))).toBe('abe');
  expect(
    [new Vowels(), new HasChild('x'), new HasChild(new HasChild(0))].map((each) => show(parent.getItems(each))),
  ).toEqual(['ae', 'b', '']);
  expectSame(
    [
      parent.getItem(new Vowels()),
      parent.getItem('z'),
      parent.hasItem(c),
      parent.hasItem('z'),
      b.getItem(new HasChild(0)),
    ],
    [a, undefined, true, false, undefined],
  );
  expect([show(parent.popItems('c', 0)), show(parent.popItems()), parent.size]).toEqual(['ac', 'be', 0]);
  expect(() => parent.getItems(1.5)).toThrow('A selector must be');
  expect(() => parent.getItems(Object.assign(new Vowels(), { select: () => [a] }))).toThrow('What a Selector selects');
});

test('an Item is both an Observer and an Observed', () => {
  class Special extends Observed {}
  expect([new Item() instanceof Observed, new Item() instanceof Observer, new Observer() instanceof Observed]).toEqual([
    true,
    true,
    false,
  ]);
  expect([new Special() instanceof Special, new Item() instanceof Special]).toEqual([true, false]);
  expect([...new Observed().sublocations()]).toEqual([]);
  expect(() => new Observer(new Observer() as never)).toThrow('an Observed or an Item');
  expect(() => new Observer({ strict: true } as never)).toThrow('An option of an observer');
});

test('namesakes have paths by position, and NameIndex goes by insertion', () => {
  const [first, second, only] = items('aab') as [Item, Item, Item];
  const odd = [new Observed(), new Observed(), new Observed({ name: 'a[1]' })];
  const parent = new Observer({ nameConflict: false }, first, only, ...odd);
  parent.addItems(second, { position: 0 });
  alsoProvides(parent, IRoot);
  expect([...parent].map(getPath)).toEqual(['/a[1]', '/a[2]', '/b', '/[1]', '/[2]', '/a[1][1]']);
  expectSame(
    [...parent].map((child) => traverse(parent, getPath(child))),
    [...parent],
  );
  expectSame(
    [0, 1, -1, 2].map((index) => parent.getItem(new NameIndex('a', index))),
    [first, second, second, undefined],
  );
  expectSame(parent.getItems('a'), [second, first]);
});

test.each([
  [['b', 'd'], { before: 'a' }, 'bdace'],
  [['a', 'c'], { after: 'd' }, 'bdace'],
  [['a', 'c'], { after: 'c' }, 'bacde'],
  ['a', { position: 2 }, 'bacde'],
  ['a', { position: 5 }, 'bcdea'],
  ['a', { position: -1 }, 'bcdae'],
  [['a', 'd'], { distance: 2 }, 'bcaed'],
  [['b', 'c'], { distance: -9 }, 'bcade'],
  ['c', { distance: 0 }, 'abcde'],
  [[], { position: 0 }, 'abcde'],
])('moveItems(%p, %p) gives %s', (selectors, to, expected) => {
  const parent = new Observer(...items('abcde'));
  parent.moveItems(selectors, to);
  expect(show(parent)).toBe(expected);
});

test('bad moves and orders are refused', () => {
  const parent = new Observer(...items('abc'));
  for (const to of [{}, undefined, { before: 0, position: 0 }])
    expect(() => parent.moveItems('a', to as never)).toThrow('exactly one of');
  expect(() => parent.moveItems('a', { position: 4 })).toThrow(IndexError);
  expect(() => parent.moveItems('a', { before: new Item() })).toThrow('matches an unnamed item');
  expect(() => parent.reorderAllItems(['c', 'a'])).toThrow('find 2 of 3');
  expect(() => parent.reorderAllItems(['c', 'a', 0])).toThrow('one twice');
  expect(show(parent)).toBe('abc');
  parent.reorderAllItems(['c', 0, parent.at(1)!]);
  expect(show(parent)).toBe('cab');
});

describe('levels', () => {
  test('have defaults, which an observer can override', () => {
    expect([StrictIndex, MultiParent, NameConflict, RedundantAdd].map(({ level }) => level)).toEqual([
      IGNORE,
      ERROR,
      ERROR,
      WARN,
    ]);
    const [plain, own] = [new Observer(), new Observer({ strictIndex: WARN })];
    StrictIndex.level = true;
    try {
      expect(() => plain.getItem(new HasChild(new NameIndex('a', 1)))).toThrow(
        'No item in an unnamed observer matches HasChild(NameIndex("a", 1)).',
      );
      expect([plain.hasItem(0), own.getItems('a'), warn.mock.calls.length]).toEqual([false, [], 1]);
      own.setLevel(StrictIndex, undefined);
      expect(own.getLevel(StrictIndex)).toBe(ERROR);
      expect(() =>
        own.popItems(
          new (class extends Selector {
            select = () => [];
          })(),
        ),
      ).toThrow(SelectorError);
    } finally {
      StrictIndex.level = false;
    }
    expect(plain.getLevel(StrictIndex)).toBe(IGNORE);
  });

  test.each([MultiParent, NameConflict])('$name cannot be WARN', (rule) => {
    expect(() => (rule.level = WARN as never)).toThrow('must be IGNORE or ERROR');
    expect(() => new Observer().setLevel(rule, WARN as never)).toThrow(rule.name);
    expect(() => new Observer().setLevel({ ...rule }, true)).toThrow('The rule must be');
  });

  test('a redundant add changes nothing', () => {
    const [a, b] = items('ab') as [Item, Item];
    const parent = new Observer(a, b, a);
    expect([show(parent), warn.mock.calls]).toEqual([
      'ab',
      [['RedundantAdd: Did not add item "a" to an unnamed observer: it is there already.']],
    ]);
    parent.setLevel(RedundantAdd, ERROR);
    expect([thrownBy(() => parent.addItems(new Item(), a))?.code, parent.size]).toEqual(['ERR_TREE_REDUNDANT_ADD', 2]);
  });

  test('type and childType are the nouns of messages', () => {
    class Track extends Item {
      override type = 'track';
      override childType = 'axis';
    }
    const track = new Track({ name: 't' }, ...items('a'));
    expect(() => track.addItems(...items('a'))).toThrow('axis named "a" in track "t"');
  });
});

describe('a change of a child', () => {
  class Lamp extends Observed {
    private current = 'red';
    get color() {
      return this.current;
    }
    set color(color: string) {
      this.observe('color', this.current, color, () => (this.current = color));
    }
  }
  function setUp() {
    const log: string[] = [];
    class Room extends Observer<Lamp> {
      override childOptions(lamp: Lamp, { newValue }: ChildChange) {
        log.push(`offer ${lamp.color}`);
        return newValue !== this.__name__;
      }
      override childUpdate(lamp: Lamp, { variable, oldValue }: ChildChange) {
        log.push(`${variable} ${oldValue} ${lamp.color}`);
        if (lamp.color === 'broken') throw new Error('broken');
      }
    }
    const lamp = new Lamp({ name: 'l' });
    const rooms = ['one', 'two'].map((name) => new Room({ name, multiParent: IGNORE }, lamp));
    return { log, lamp, rooms };
  }

  test('is offered to every parent, and only then applied and announced', () => {
    const { log, lamp, rooms } = setUp();
    lamp.color = 'red';
    lamp.color = 'blue';
    lamp.setName('m');
    expect(log).toEqual([
      'offer red',
      'offer red',
      'color red blue',
      'color red blue',
      'offer blue',
      'offer blue',
      'name l blue',
      'name l blue',
    ]);
    expectSame([lamp.__parent__, rooms[1]!.getItem('m'), rooms[1]!.getItem('l')], [rooms[0], lamp, undefined]);
    expect(() => lamp.observe('x', 1, 2, undefined as never)).toThrow('a function');
  });

  test('can be vetoed by any of them', () => {
    const { log, lamp } = setUp();
    expect(thrownBy(() => (lamp.color = 'two'))).toMatchObject({
      name: 'VetoError',
      message: 'Cannot change the color of item "l" to "two": observer "two" refuses.',
    });
    expect([lamp.color, log]).toEqual(['red', ['offer red', 'offer red']]);
  });

  test('is announced to all, even if one throws', () => {
    const { log, lamp } = setUp();
    expect(() => (lamp.color = 'broken')).toThrow('broken');
    expect(log.slice(2)).toEqual(['color red broken', 'color red broken']);
  });

  test('works in an Item too', () => {
    const item = new Item();
    Object.assign(new Observer(item), { childOptions: () => false });
    expect(() => item.observe('x', 1, 2, () => {})).toThrow('refuses');
  });
});

test('a copy takes in a child whose first parent is outside, and leaves that parent alone', () => {
  registerLocationAdapters();
  const [shared] = items('s') as [Item];
  const [first, second] = [0, 1].map(() => new Observer({ multiParent: false }, shared)) as [Observer, Observer];
  const copied = copy(second);
  copied.at(0)!.setName('t');
  expectSame([...copied.at(0)!.getParents(), ...shared.getParents(), show(first)], [copied, first, second, 's']);
});

test('observers agree with plain arrays after every step, refused ones too', () => {
  const operations = ['add', 'add', 'add', 'pop', 'rename', 'position', 'distance', 'reverse'] as const;
  const step = fc.tuple(
    fc.constantFrom(...operations),
    fc.nat(3),
    fc.nat(8),
    fc.nat(8),
    fc.integer({ min: -3, max: 4 }),
    fc.constantFrom(...'abcdefg'),
  );
  const outcomes = new Set<string>();
  fc.assert(
    fc.property(fc.array(step, { minLength: 30, maxLength: 100 }), (steps) => {
      // Node 0 refuses second parents, and node 1 namesakes.
      const nodes = [...'abcdeabcd'].map(
        (name, index) => new Item({ name, multiParent: index === 0, nameConflict: index === 1, redundantAdd: true }),
      );
      let model = nodes.map((node) => ({ name: node.getName(), children: [] as number[], parents: [] as number[] }));
      const refuseIf = (condition: boolean) => {
        if (condition) throw new Error('refused');
      };
      const isAbove = (a: number, b: number): boolean => a === b || model[b]!.parents.some((each) => isAbove(a, each));
      const hasConflict = () =>
        new Set(model[1]!.children.map((each) => model[each]!.name)).size < model[1]!.children.length;
      for (const [operation, p, c, d, number, name] of steps) {
        const before = structuredClone(model);
        const [parent, two, { children }] = [nodes[p]!, [nodes[c]!, nodes[d]!], model[p]!];
        const chosen = children.filter((each) => each === c || each === d);
        const without = (list: number[]) => list.filter((each) => !chosen.includes(each));
        const checkGap = () => refuseIf(Math.abs(number) > children.length);
        const ways = {
          add: [
            () => parent.addItems(...new Set(two), { position: number }),
            () => {
              checkGap();
              for (const each of new Set([c, d])) {
                const { parents } = model[each]!;
                refuseIf(
                  children.includes(each) || isAbove(each, p) || (parents.length > 0 && [p, ...parents].includes(0)),
                );
                parents.push(p);
              }
              children.splice(number, 0, ...new Set([c, d]));
              refuseIf(hasConflict());
            },
          ],
          pop: [
            () => parent.popItems(...two),
            () => {
              model[p]!.children = without(children);
              for (const each of chosen) model[each]!.parents = model[each]!.parents.filter((other) => other !== p);
            },
          ],
          rename: [() => nodes[c]!.setName(name), () => [(model[c]!.name = name), refuseIf(hasConflict())]],
          position: [
            () => parent.moveItems(two, { position: number }),
            () => {
              checkGap();
              model[p]!.children = [
                ...without(children.slice(0, number)),
                ...chosen,
                ...without(children.slice(number)),
              ];
            },
          ],
          distance: [
            () => parent.moveItems(nodes[c]!, { distance: number }),
            () => {
              const from = children.indexOf(c);
              if (from >= 0) children.splice(Math.max(0, from + number), 0, ...children.splice(from, 1));
            },
          ],
          reverse: [() => parent.reorderAllItems(children.map((_, index) => -1 - index)), () => children.reverse()],
        };
        const isRefused = !!thrownBy(ways[operation][1]!);
        if (isRefused) model = before;
        const error = thrownBy(ways[operation][0]!);
        expect(error && error instanceof TreeError).toBe(isRefused || undefined);
        outcomes.add(error?.name ?? operation);

        model.forEach(({ name: own, children: list, parents }, index) => {
          const node = nodes[index]!;
          const namesakes = model[parents[0]!]?.children.filter((each) => model[each]!.name === own) ?? [];
          expectSame(
            [...node, ...node.getParents()],
            [...list, ...parents].map((each) => nodes[each]),
          );
          expectSame(
            [node.size, node.getName(), node.__parent__, node.__name__],
            [
              list.length,
              own,
              nodes[parents[0]!] ?? null,
              namesakes.length > 1 ? `${own}[${namesakes.indexOf(index) + 1}]` : own,
            ],
          );
          list.forEach((each, place) => expectSame([node.at(place), node.indexOf(nodes[each]!)], [nodes[each], place]));
          expectSame(
            node.getItems(name),
            list.filter((each) => model[each]!.name === name).map((each) => nodes[each]),
          );
        });
      }
    }),
  );
  expect(outcomes).toEqual(
    new Set([
      ...operations,
      'IndexError',
      'TreeCycleError',
      'MultiParentError',
      'NameConflictError',
      'RedundantAddError',
    ]),
  );
});
