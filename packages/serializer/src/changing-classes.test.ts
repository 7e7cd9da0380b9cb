import fc from 'fast-check';
import { defineInterface } from 'adaptree/interface';
import { Location } from 'adaptree/location';
import { Choice, createFieldProperties, FieldProperty, Int, Text } from 'adaptree/schema';
import { Adopt, defineAnnotation, deserialize, Link, Node, Nodify, plumbing, Storage } from 'adaptree/tree';
import { registerMarker, registerNodeType, serialize } from 'adaptree/tree';
import { expectSame, grow, thrownBy } from '../../tree/src/testing/helpers.js';
import { IPublic, Money } from './testing/sample-tree.js';

/** Registers a class as the program's present one for an id. */
function current(Class, options = {}, id = 'test.Changing') {
  registerNodeType(id, Class, { replace: true, ...options });
  return Class;
}
const schemaOf = (members) => defineInterface('test.IChanging', { members });
const withProperties = (members, Class = class extends Node {}) => (
  createFieldProperties(Class, schemaOf(members)),
  Class
);
const again = (node) => deserialize(serialize(node));

describe("what a constructor takes from the module's state", () => {
  let state;
  class Service {}
  const Order = class extends Node {
    author = state.user;
    price = state.price;
    home = state.url;
    nested = { by: [state.user], limit: state.limit, service: state.service, run: () => this };
    service = state.service;
    api = state.api;
    kinds = [state.Kind, IPublic];
  };
  const newState = (cents, user = new Node('user')) => ({
    user,
    price: new Money(cents),
    url: new URL(`https://example.org/${cents}`),
    limit: cents,
    service: new Service(),
    api: { calls: 0, send() {} },
    Kind: class {},
  });
  beforeEach(() => {
    state = newState(1n);
    current(Order);
  });

  test('nodes of the tree and values are written; classes, interfaces and services stay out', () => {
    const text = serialize(new Node().set('order', new Order()).set('user', state.user));
    state = newState(2n);
    const root = deserialize(text);
    const { author, price, home, nested, service, api, kinds } = root.get('order');
    expectSame([author, nested.by[0], nested.run()], [root.get('user'), root.get('user'), root.get('order')]);
    expect([price.cents, home.pathname, nested.limit]).toEqual([1n, '/1', 1n]);
    expectSame([service, nested.service, api, kinds[0]], [state.service, state.service, state.api, state.Kind]);
  });

  test('a node from elsewhere stays out, unless the file holds it anyway', () => {
    expectSame([again(new Order()).author], [state.user]);
    const loaded = again(Object.assign(new Node().set('order', new Order()), { owner: state.user }));
    expectSame([loaded.get('order').author, loaded.owner === state.user], [loaded.owner, false]);
  });

  test('a service stays out even if it names a node of the tree as its parent', () => {
    const order = new Order();
    state.service.__parent__ = order;
    expectSame([again(order).service], [state.service]);
  });

  test('a node of the tree that is outside the saved part is refused', () => {
    const root = new Node().set('order', new Order()).set('user', state.user);
    expect(thrownBy(() => serialize(root.get('order')))?.path).toBe('/ author');
  });

  test('data beside code may change, and code that the class has dropped is undefined', () => {
    const order = new Order();
    order.nested.limit = 9;
    const text = serialize(order);
    expect(deserialize(text).nested.limit).toBe(9);
    current(class extends Node {});
    expect(deserialize(text).nested).toMatchObject({ limit: 9, run: undefined });
  });

  test('code may be in maps and sets, and beside what no file can hold', () => {
    const mark = Symbol();
    const Odd = current(
      class extends Node {
        table = new Map<unknown, unknown>([
          [Service, 1],
          ['set', new Set([2, () => this])],
        ]);
        marked = { mark, weights: state.weights, run() {} };
        lazy = {
          get size() {
            return 3;
          },
          run() {},
        };
      },
    );
    state.weights = new Float32Array(1);
    const loaded = again(new Odd());
    expectSame(
      [loaded.table.get(Service), [...loaded.table.get('set')][1](), loaded.marked.mark, loaded.lazy.size],
      [1, loaded, mark, 3],
    );
    expect(() => serialize(Object.assign(loaded, { marked: { ...loaded.marked, more: 1 } }))).toThrow('a symbol');
  });
});

describe('field properties', () => {
  test('a default that was never read is saved, and a read-only field keeps its one write', () => {
    let serial = 0;
    const members = (status) => ({
      serial: new Int({ defaultFactory: () => ++serial, readonly: true }),
      status: new Text({ default: status }),
    });
    const node = new (current(withProperties(members('draft'))))();
    const text = serialize(node);
    current(withProperties(members('public')));
    const loaded = deserialize(text);
    expect([node.serial, loaded.serial, loaded.status]).toEqual([1, 1, 'draft']);
    loaded.serial = 5;
    expect(() => (again(loaded).serial = 6)).toThrow('read-only');
  });

  test('a default that is known by identity stays out', () => {
    const [red, none] = [new (class Colour {})(), Symbol()];
    const colour = new Choice({ values: [red], default: red });
    const loaded = again(new (current(withProperties({ colour, size: new Int({ missingValue: none }) })))());
    expectSame([loaded.colour, loaded.size], [red, none]);
  });

  test.each([
    [
      'plain',
      class extends Node {
        title = 'default';
      },
    ],
    ['dropped', class extends Node {}],
    [
      'a setter',
      class extends Node {
        get title() {
          return this.heading;
        }
        set title(title) {
          this.heading = title;
        }
      },
    ],
  ])('one that is now %s gets the stored value', (_, Now) => {
    const text = serialize(Object.assign(new (current(withProperties({ title: new Text() })))(), { title: 'Kept' }));
    current(Now);
    expect([deserialize(text).title, again(deserialize(text)).title]).toEqual(['Kept', 'Kept']);
  });

  test('one that is stored under another name is still one', () => {
    const Named = current(class extends Node {});
    Object.defineProperty(Named.prototype, 'title', FieldProperty(new Text(), 'heading'));
    const loaded = again(Object.assign(new Named(), { title: 'Kept' }));
    expect([loaded.title, 'heading' in loaded]).toEqual(['Kept', false]);
  });
});

describe('what was deleted stays deleted', () => {
  test('a field', () => {
    const node = new (current(
      class extends Node {
        draft = true;
      },
    ))();
    delete node.draft;
    expect('draft' in again(node)).toBe(false);
  });

  const Base = plumbing(Adopt, Nodify, Storage);
  const hidden = new WeakMap();
  const fill = (node) => node.set('a', new Node()).set('b', 1).set('c', new Node()).set('d', 2);
  test.each([
    [
      'a field of its own',
      class extends Base {
        storage = new Map();
        constructor() {
          super();
          fill(this);
        }
      },
    ],
    [
      'a getter',
      class extends Base {
        constructor() {
          super();
          hidden.set(this, new Map());
          fill(this);
        }
        get storage() {
          return hidden.get(this);
        }
      },
    ],
  ])('a child that the constructor put in a storage that is %s', (_, Class) => {
    const node = new (current(Class))();
    node.delete('a');
    node.delete('b');
    expect([...again(node).keys()]).toEqual(['c', 'd']);
    node.set('c', node.detach('c'));
    expect([...again(node).keys()]).toEqual(['d', 'c']);
  });

  test('but a storage that is shared keeps what others have put there', () => {
    const shared = new Map([['mine', 1]]);
    const text = serialize(
      new (current(
        class extends Base {
          storage = shared;
        },
      ))(),
    );
    shared.set('theirs', 2);
    expect([...deserialize(text).keys()]).toEqual(['mine', 'theirs']);
  });
});

describe('versions', () => {
  const saveOld = (options = {}) => {
    const Old = current(
      withProperties(
        { title: new Text() },
        class extends Node {
          text = 'words';
        },
      ),
      options,
    );
    return serialize(Object.assign(new Old('page'), { title: 'Title' }));
  };
  const Page = withProperties({ title: new Text(), body: new Text() });

  test('migrate gets the fields and field properties of an older record, and of no other', () => {
    const texts = [saveOld(), saveOld({ version: 2 })];
    const migrate = jest.fn(({ text, ...rest }) => ({ ...rest, body: text }));
    current(Page, { version: 3, migrate });
    for (const text of texts) {
      const page = again(deserialize(text));
      expect([page.title, page.body, 'text' in page]).toEqual(['Title', 'words', false]);
    }
    expect(migrate.mock.calls).toEqual([1, 2].map((from) => [{ text: 'words', title: 'Title' }, from]));
    expect(texts.map((text) => JSON.parse(text).format)).toEqual([1, 2]);
  });

  test('migrate sees whole objects and links, may make links, and leaves annotations alone', () => {
    const seen = defineAnnotation('test.seen', () => 0);
    const Address = current(
      class {
        town = 'Köln';
      },
      {},
      'test.Address',
    );
    const root = new (current(class extends Node {}))();
    const [about] = grow(root, 'about');
    Object.assign(root, { address: new Address(), about, next: new Link(about) });
    seen.set(root, 4);
    const text = serialize(root);
    current(class {}, { version: 2, migrate: ({ town }) => ({ city: town }) }, 'test.Address');
    const migrate = ({ address, about, next }) =>
      address ? { city: address.city, about: new Link(about), label: next.target.__name__ } : {};
    current(class extends Node {}, { version: 2, migrate });
    const loaded = again(deserialize(text));
    expectSame(
      [loaded.city, loaded.about.target, loaded.label, seen.get(loaded)],
      ['Köln', loaded.get('about'), 'about', 4],
    );
  });

  test('a former id is migrated as the present one is', () => {
    const text = saveOld().replace('test.Changing', 'test.Former');
    const Renamed = current(class extends Node {}, { version: 2, migrate: ({ text }) => ({ body: text }) });
    registerNodeType('test.Former', Renamed);
    expect(deserialize(text).body).toBe('words');
    const Reloaded = current(class extends Node {});
    expect(deserialize(text)).toBeInstanceOf(Reloaded);
  });

  test.each([
    ['version 2 of "test.Changing", which is newer than this program\'s 1', {}],
    [
      'migrate() of "test.Changing" failed for version 2: broken',
      {
        version: 3,
        migrate: () => {
          throw new Error('broken');
        },
      },
    ],
    ['must give the fields as a plain object', { version: 3, migrate: () => undefined }],
    ['at once', { version: 3, migrate: () => Promise.reject(new Error('late')) }],
    ['no field "__parent__"', { version: 3, migrate: () => ({ __parent__: null }) }],
  ])('nothing changes if %s', (reason, options) => {
    const [text, root] = [saveOld({ version: 2 }), new Node()];
    current(Page, options);
    expect(thrownBy(() => deserialize(text, root))).toMatchObject({
      name: 'DeserializationError',
      path: 'nodes[0]',
      message: expect.stringContaining(reason),
    });
    expect([root.size, root.index.size]).toEqual([0, 1]);
  });

  test.each([{ version: 0 }, { version: 1.5 }, { version: '2' }, { migrate: 1 }])(
    'the option %p is refused',
    (options) => {
      expect(() => current(class {}, options)).toThrow(`registerNodeType: ${Object.keys(options)[0]}`);
    },
  );

  test('a reloaded module replaces its class and marker, and older objects are still saved', () => {
    const IOld = defineInterface('test.IReloaded');
    registerMarker(IOld);
    const old = Object.assign(new (current(class extends Node {}))(), { marker: IOld });
    class New extends Node {}
    const INew = defineInterface('test.IReloaded');
    expect(() => registerNodeType('test.Changing', New)).toThrow('{ replace: true }');
    current(New, { version: 2, migrate: (fields) => ({ ...fields, migrated: true }) });
    registerMarker(INew, { replace: true });
    const loaded = again(old);
    expectSame([loaded.constructor, loaded.marker, loaded.migrated], [New, INew, true]);
  });
});

test("any tree that is accepted loads equal when the classes' defaults and the module's state have changed", () => {
  const FIELDS = ['a', 'b', 'c'];
  const { recipe } = fc.letrec((tie) => ({
    recipe: fc.oneof(
      { maxDepth: 2 },
      fc.tuple(fc.constantFrom('number', 'user', 'link', 'money', 'date', 'list', 'code', 'service'), fc.nat(3)),
      fc.tuple(fc.constantFrom('array', 'object', 'map'), fc.array(tie('recipe'), { maxLength: 3 })),
    ),
  }));
  const edit = fc.tuple(
    fc.constantFrom('child', 'box', 'assign', 'delete', 'remove', 'title', 'annotate', 'read'),
    fc.nat(),
    fc.constantFrom(...FIELDS),
    recipe,
  );
  const service = new WeakSet();

  /** One run of a program. Its code is the same in each, but all its data follows from `seed`. */
  function program(recipes, seed) {
    let serial = seed * 100;
    const user = new Node();
    const shared = {
      user,
      link: new Link(user),
      money: new Money(BigInt(seed)),
      date: new Date(seed),
      list: [seed],
      service,
    };
    const make = ([kind, part]) => {
      if (kind === 'number') return part + seed;
      if (kind === 'code') return () => 'code';
      if (kind in shared) return shared[kind];
      const items = part.map(make);
      return kind === 'array' ? items : kind === 'map' ? new Map(items.entries()) : { ...items };
    };
    const defaults = (node) => FIELDS.forEach((key, index) => (node[key] = make(recipes[index])));
    const Folder = withProperties(
      { title: new Text({ default: `title ${seed}` }), serial: new Int({ defaultFactory: () => serial++ }) },
      class extends Node {
        childConstraints = null;
        constructor() {
          super();
          defaults(this);
          this.set(`made ${seed}`, new Location());
        }
      },
    );
    class Box extends plumbing(Adopt, Nodify, Storage) {
      storage = new Map([[`made ${seed}`, seed]]);
      constructor() {
        super();
        defaults(this);
      }
    }
    const note = defineAnnotation('test.note', () => ({ seed }), { replace: true });
    return { user, make, note, Folder: current(Folder), Box: current(Box, {}, 'test.Box') };
  }

  function outline(root, note) {
    const show = (value) => {
      if (typeof value === 'function' || value === service) return 'code';
      if (value instanceof Location) return `node ${value.__name__} ${value.uuid}`;
      if (value instanceof Link) return ['link', show(value.target)];
      if (value instanceof Money || value instanceof Date)
        return [value.constructor.name, String(value.cents ?? +value)];
      if (typeof value !== 'object' || value === null) return value;
      return [
        value.constructor.name,
        (value instanceof Map ? [...value] : Object.entries(value)).map(([key, item]) => [key, show(item)]),
      ];
    };
    const of = (node) =>
      node instanceof Location
        ? [
            [...FIELDS, 'title', 'serial'].map((key) => (key in node ? show(node[key]) : 'absent')),
            show(note.query(node)),
            [...(node.entries?.() ?? [])].map(([name, child]) => [name, of(child)]),
          ]
        : node;
    return of(root);
  }

  const outcomes = { accepted: 0, refused: 0 };
  fc.assert(
    fc.property(fc.tuple(recipe, recipe, recipe), fc.array(edit, { maxLength: 8 }), (recipes, edits) => {
      const { user, make, note, Folder, Box } = program(recipes, 1);
      const nodes = [new Folder().set('user', user)];
      for (const [kind, index, key, value] of edits) {
        const node = nodes[index % nodes.length];
        if (kind === 'child' || kind === 'box')
          node.set(key, nodes[nodes.push(new (kind === 'box' ? Box : Folder)()) - 1]);
        else if (kind === 'assign') node[key] = make(value);
        else if (kind === 'delete') delete node[key];
        else if (kind === 'remove') node.delete('made 1');
        else if (kind === 'title') node.title = key;
        else if (kind === 'annotate') note.set(node, make(value));
        else note.get(node);
      }
      let text;
      const error = thrownBy(() => (text = serialize(nodes[0])));
      outcomes[error ? 'refused' : 'accepted']++;
      if (error) return void expect(error.message).toMatch(/it is a function|WeakSet is not known/);
      const later = program(recipes, 2);
      expect(outline(deserialize(text), later.note)).toEqual(outline(nodes[0], note));
    }),
    { numRuns: 400 },
  );
  expect(outcomes.accepted).toBeGreaterThan(250);
});
