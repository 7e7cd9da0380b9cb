import { runInNewContext } from 'node:vm';
import { Temporal } from '@js-temporal/polyfill';
import { getGlobalSiteManager } from 'adaptree/component';
import { clone, copy, CopyError } from 'adaptree/copy';
import { attribute, defineInterface, directlyProvidedBy, directlyProvides } from 'adaptree/interface';
import { TextLine } from 'adaptree/schema';
import fc from 'fast-check';
import { thrownBy } from '../../../test/support/thrown.js';

const fail = () => {
  throw new Error('This must not run');
};

describe('what is kept', () => {
  test('prototypes, cycles and shared references, as Map keys too', () => {
    class Page {}
    const shared = new Page();
    const original = { shared, map: new Map([[shared, shared]]), set: new Set([shared]), bare: Object.create(null) };
    original.self = original;
    const result = clone(original);
    expect(result.shared).toBeInstanceOf(Page);
    expect([result.shared === shared, result.self === result, result.set.has(result.shared)]).toEqual([
      false,
      true,
      true,
    ]);
    expect(result.map.get(result.shared)).toBe(result.shared);
    expect(Object.getPrototypeOf(result.bare)).toBeNull();
  });

  test('symbol keys, accessors, and hidden and read-only properties', () => {
    const properties = {
      [Symbol.for('key')]: { value: [1], writable: true, enumerable: true, configurable: true },
      accessor: { get: fail, set: fail, enumerable: true, configurable: false },
      hidden: { value: [2], writable: true, enumerable: false, configurable: true },
      fixed: { value: [3], writable: false, enumerable: true, configurable: true },
      absent: { value: undefined, writable: true, enumerable: true, configurable: false },
    };
    const result = clone(Object.defineProperties({}, properties));
    expect(Object.getOwnPropertyDescriptors(result)).toEqual(properties);
    expect(result.fixed).not.toBe(properties.fixed.value);
  });

  test('frozenness and its weaker forms', () => {
    const originals = [
      Object.freeze({ a: {} }),
      Object.freeze([{}]),
      Object.seal({ a: 1 }),
      Object.preventExtensions({ a: 1 }),
    ];
    const state = (each) => [Object.isFrozen(each), Object.isSealed(each), Object.isExtensible(each)];
    expect(clone(originals).map(state)).toEqual(originals.map(state));
  });

  test('array holes, and an own __proto__ key', () => {
    const sparse = Object.assign([], { 1: 'a', length: 2 ** 32 - 1, extra: 'b' });
    expect([Object.entries(clone(sparse)), clone(sparse).length]).toEqual([Object.entries(sparse), sparse.length]);
    const parsed = clone(JSON.parse('{"__proto__": {"polluted": true}}'));
    expect([Object.keys(parsed), parsed.polluted]).toEqual([['__proto__'], undefined]);
  });

  test('directly provided interfaces', () => {
    const [IMarker, original] = [defineInterface('IMarker'), {}];
    directlyProvides(original, IMarker);
    const result = clone(original);
    directlyProvides(original);
    expect(directlyProvidedBy(result)).toEqual([IMarker]);
  });

  test('constructors, setters and overridden methods do not run', () => {
    class Guarded extends Map {
      set value(_) {
        fail();
      }
    }
    const original = Object.defineProperty(new Guarded([[1, {}]]), 'value', {
      value: 1,
      writable: true,
      enumerable: true,
      configurable: true,
    });
    Object.assign(Guarded.prototype, { set: fail, forEach: fail, constructor: fail });
    const result = clone(original);
    expect([result instanceof Guarded, result.value, [...result]]).toEqual([true, 1, [[1, {}]]]);
  });
});

describe('built-in objects', () => {
  test.each([
    [new Date(5)],
    [Object.assign(/a/gy, { lastIndex: 3 })],
    [new (class Tags extends Set {})([1])],
    [new (class List extends Array {})(2)],
    [new URLSearchParams('a=1')],
    [Object.assign(Object('text'), { extra: 1 })],
    [Object(1)],
    [Object(1n)],
    [Object(false)],
    [Object.assign(new Float64Array([1.5]), { extra: 1 })],
    [new Uint8Array(100_000).fill(7)],
    [Buffer.from('text')],
    [new SharedArrayBuffer(2)],
  ])('are copied faithfully (%#)', (original) => {
    const result = clone(original);
    expect(result).not.toBe(original);
    expect(Object.getPrototypeOf(result)).toBe(Object.getPrototypeOf(original));
    expect([result, String(result), result.lastIndex, result.extra]).toEqual([
      original,
      String(original),
      original.lastIndex,
      original.extra,
    ]);
  });

  test('a URL is independent of its original', () => {
    const original = new URL('file:///a?b=1');
    const result = clone(original);
    original.searchParams.set('b', '2');
    expect(result.href).toBe('file:///a?b=1');
  });

  test('errors keep their class, stack, cause and fields', () => {
    const original = Object.assign(new AggregateError([new RangeError('inner')], 'outer', { cause: {} }), { code: 1 });
    const result = clone(original);
    expect(Object.prototype.toString.call(result)).toBe('[object Error]');
    expect(result).toMatchObject({ stack: original.stack, message: 'outer', code: 1, cause: {} });
    expect([result.errors[0] instanceof RangeError, result.cause === original.cause]).toEqual([true, false]);
    expect(clone(new DOMException('stop', 'AbortError'))).toMatchObject({ name: 'AbortError', message: 'stop' });
  });

  test('views go on sharing their buffer', () => {
    const buffer = new ArrayBuffer(8, { maxByteLength: 16 });
    const result = clone({ bytes: new Uint8Array(buffer, 2, 2), view: new DataView(buffer, 1, 4), buffer });
    result.bytes[0] = 9;
    expect([result.view.getUint8(1), new Uint8Array(result.buffer)[2], new Uint8Array(buffer)[2]]).toEqual([9, 9, 0]);
    expect([result.buffer.maxByteLength, result.view.byteLength]).toEqual([16, 4]);
  });

  test('objects from another realm', () => {
    const original = runInNewContext(
      '({ map: new Map([[1, [2]]]), date: new Date(5), bytes: new Uint8Array([3]), re: /a/g })',
    );
    const result = clone(original);
    expect([result.map.get(1)[0], +result.date, result.bytes[0], result.re.flags]).toEqual([2, 5, 3, 'g']);
    for (const key in original) expect(result[key]).not.toBe(original[key]);
    const error = runInNewContext('new TypeError("elsewhere")');
    expect(clone(error).stack).toBe(error.stack);
  });

  test('functions, classes, interfaces, fields, registries and immutable values are shared', () => {
    const shared = [fail, class {}, defineInterface('I'), attribute(), new TextLine(), getGlobalSiteManager()];
    shared.push(
      Temporal.PlainDate.from('2026-03-04'),
      new Intl.Collator(),
      new Blob([]),
      Symbol(),
      null,
      undefined,
      NaN,
    );
    clone(shared).forEach((each, index) => expect(each).toBe(shared[index]));
  });
});

describe('what cannot be copied', () => {
  test.each([
    [Promise.resolve()],
    [new WeakMap()],
    [new WeakSet()],
    [new WeakRef({})],
    [[].values()],
    [(function* () {})()],
  ])('is refused with its path and a remedy (%#)', (value) => {
    const error = thrownBy(() => clone({ jobs: [0, new Map([['my job', { [Symbol('s')]: new Set([value]) }]])] }));
    expect(error).toBeInstanceOf(CopyError);
    expect(error.object).toBe(value);
    expect(error.path).toBe('.jobs[1]["my job"][Symbol(s)][a member]');
    expect(error.message).toContain('[copyHook]');
  });

  test('a foreign proxy around a Map or a buffer is refused', () => {
    for (const target of [new Map(), new ArrayBuffer(1)]) expect(() => clone(new Proxy(target, {}))).toThrow(CopyError);
  });

  test('an object with a parent and no hook is refused, unless that parent is being copied', () => {
    const root = { children: [] };
    const child = { __parent__: root };
    root.children.push(child);
    expect(() => copy(child)).toThrow(/reached by the argument itself: it has a parent[^]*registerLocationAdapters/);
    expect(() => clone([child])).toThrow(CopyError);
    const result = clone(root);
    expect(result.children[0].__parent__).toBe(result);
  });

  const instanceOf = (body) => new Function(`return new (class Sub extends class { ${body} } {})()`)();

  test.each([
    '#a',
    '#a = 1; b = 2',
    '#method() {}',
    'get #a() {}',
    'static x = 1\n#a',
    'a = `${`}`}`; #b',
    'a = 1 / 2; #b = 3 / 4',
    'm() { return /[/"]/ } #b',
    '/* " */ #é',
  ])('a class with `%s` has private members', (body) => {
    expect(() => clone(instanceOf(body))).toThrow('#private');
  });

  test.each([
    "color = '#fff'",
    'color = "a \\" #fff"',
    'm(a) { return `#fff ${a + `#b`} #c` }',
    'pattern = /#fff[/]#a/',
    '// #note\n a = 1; /* #more */',
    'static #count = 0; static async #load() {} static get #size() {} n = Object.name; m() { return this.constructor.#count }',
    'm() { return class { #inner } }',
  ])('a class with `%s` has none', (body) => {
    const original = instanceOf(body);
    expect(clone(original)).toEqual(original);
  });
});

test('a chain 100,000 deep is copied', () => {
  let chain = null;
  for (let depth = 0; depth < 100_000; depth++) chain = { depth, next: [chain] };
  let length = 0;
  for (let link = clone(chain); link; link = link.next[0]) length++;
  expect(length).toBe(100_000);
});

test('a clone has the shape of its original, and shares nothing mutable with it', () => {
  class Page {}
  const makers = [
    () => ({}),
    () => [],
    () => new Map(),
    () => new Set(),
    () => new Page(),
    () => new Date(1),
    () => new Error('e'),
  ];
  const graph = fc.record({
    nodes: fc.array(fc.tuple(fc.nat(makers.length - 1), fc.boolean()), { minLength: 1, maxLength: 12 }),
    edges: fc.array(
      fc.tuple(
        fc.nat(),
        fc.nat(),
        fc.constantFrom('a', '0', '__proto__', 'constructor', Symbol.for('s')),
        fc.boolean(),
        fc.boolean(),
      ),
      { maxLength: 40 },
    ),
  });

  /** Writes a graph down with numbers for its objects, so that two graphs of one shape give one listing. */
  function survey(top) {
    const objects = [top];
    const number = (value) => {
      if (Object(value) !== value || typeof value === 'function') return value;
      return objects.includes(value) ? objects.indexOf(value) : objects.push(value) - 1;
    };
    const listing = [];
    for (const each of objects) {
      const properties = Reflect.ownKeys(each).map((key) => {
        const property = Object.getOwnPropertyDescriptor(each, key);
        return [key, { ...property, value: number(property.value) }];
      });
      const entries = each instanceof Map || each instanceof Set ? [...each.entries()].flat().map(number) : [];
      listing.push([Object.getPrototypeOf(each).constructor.name, Object.isExtensible(each), properties, entries]);
    }
    return { objects, listing };
  }

  fc.assert(
    fc.property(graph, ({ nodes, edges }) => {
      const objects = nodes.map(([kind]) => makers[kind]());
      for (const [from, to, key, writable, enumerable] of edges) {
        const [holder, value] = [objects[from % objects.length], objects[to % objects.length]];
        if (holder instanceof Map) holder.set(value, objects[0]);
        else if (holder instanceof Set) holder.add(value);
        Object.defineProperty(holder, key, { value, writable, enumerable, configurable: true });
      }
      nodes.forEach(([, frozen], index) => frozen && Object.freeze(objects[index]));

      const before = survey(objects[0]);
      const after = survey(clone(objects[0]));
      expect(after.listing).toEqual(before.listing);
      expect(after.objects.filter((each) => objects.includes(each))).toHaveLength(0);
      expect(survey(objects[0]).listing).toEqual(before.listing);
    }),
  );
});
