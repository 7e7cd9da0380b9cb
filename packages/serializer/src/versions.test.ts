import { defineAnnotation, deserialize, Node, registerNodeType, serialize } from 'adaptree/tree';
import { thrownBy } from '../../tree/src/testing/helpers.js';

describe('an annotation with a version', () => {
  const define = (options = {}) =>
    defineAnnotation('test.review', () => ({ state: 'draft', votes: [] }), { replace: true, ...options });
  const second = { version: 2, migrate: (old, from) => ({ ...old, votes: [from] }) };

  function savedWith(options) {
    const node = new Node();
    define(options).set(node, { state: 'done' });
    return serialize(node);
  }

  test('migrates an older value once', () => {
    const text = savedWith({});
    const review = define(second);
    const node = deserialize(text);
    expect(review.get(node)).toEqual({ state: 'done', votes: [1] });
    review.get(node).votes.push(7);
    expect(review.query(deserialize(serialize(node))).votes).toEqual([1, 7]);
  });

  test('keeps it beside the value, as an annotation that any reader of format 2 carries along', () => {
    expect(JSON.parse(savedWith(second)).nodes[0].annotations).toEqual({
      'test.review': { value: { object: { state: 'done' } } },
      'adaptree.version:test.review': { value: 2 },
    });
  });

  test('keeps it in a program without the plugin, through copies, until the plugin comes', () => {
    const text = savedWith({ version: 3 }).replaceAll('test.review', 'test.late');
    const copy = deserialize(serialize(deserialize(text).deepCopy()));
    const late = defineAnnotation('test.late', () => ({}), { version: 4, migrate: (_, from) => ({ from }) });
    expect(late.get(copy)).toEqual({ from: 3 });
    expect(late.get(deserialize(serialize(copy)))).toEqual({ from: 3 });
  });

  test.each([
    ['is newer', { version: 3 }, second, /version 3 of "test.review", which is newer than this program's 2/],
    [
      'makes migrate throw',
      {},
      { version: 2, migrate: () => JSON.parse('{') },
      /migrate\(\) of .* failed for version 1/,
    ],
    ['migrate forgets to give', {}, { version: 2, migrate: () => {} }, /must give the value/],
    ['migrate gives later', {}, { version: 2, migrate: async (old) => old }, /at once/],
  ])('refuses a value that %s', (_, before, after, message) => {
    const text = savedWith(before);
    define(after);
    expect(thrownBy(() => deserialize(text))).toMatchObject({
      name: 'DeserializationError',
      message: expect.stringMatching(message),
    });
  });

  test('refuses a version that is no whole number from 1, in a definition and in a text', () => {
    for (const version of [0, 1.5, '2']) expect(() => define({ version })).toThrow('a whole number from 1');
    expect(() => define({ migrate: 'later' })).toThrow('migrate');
    expect(() => deserialize(savedWith(second).replace('{"value":2}', '{"value":"2"}'))).toThrow('a whole number');
  });
});

describe('a subclass of a class with a migration', () => {
  let serial = 0;
  function loadTwice(optionsOfSubclass) {
    class Article extends Node {
      body = '';
    }
    class News extends Article {}
    const id = `test.News${serial++}`;
    registerNodeType(id, News, optionsOfSubclass);
    const text = `{"format":1,"nodes":[{"type":"${id}","fields":{"text":"Old"}}]}`;
    const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
    try {
      deserialize(text);
      registerNodeType(`${id}.base`, Article, { version: 2, migrate: ({ text }) => ({ body: text }) });
      return { bodies: [deserialize(text).body, deserialize(text).body], warnings: warn.mock.calls.flat() };
    } finally {
      warn.mockRestore();
    }
  }

  test('loads without it, with one warning that names both', () => {
    expect(loadTwice({})).toEqual({ bodies: ['', ''], warnings: [expect.stringMatching(/News .* Article /)] });
  });

  test.each([{ version: 1 }, { version: 2, migrate: (fields) => fields }])('is quiet with %j', (options) => {
    expect(loadTwice(options).warnings).toEqual([]);
  });
});

test.each(['null', '0', '1.5', 'true', '[]'])('a format of %s is refused with those that can be read', (format) => {
  expect(() => deserialize(`{"format":${format},"nodes":[]}`)).toThrow('must be the number 1 or 2');
});
