import { defineInterface } from 'adaptree/interface';
import * as schema from 'adaptree/schema';
import { verdict } from '../testing/outcomes.js';

const { SimpleTerm, SimpleVocabulary, TreeVocabulary } = schema;
const IColours = defineInterface('test.IColours');

test('a token is printable ASCII', () => {
  const values = [5, 'a b', 'é€🌳', 'a\nb', Uint8Array.of(65, 255), new Date(0), Object.create(null)];
  expect(values.map((value) => new SimpleTerm(value).token)).toEqual([
    '5',
    'a b',
    '\\xe9\\u20ac\\U0001f333',
    'a\\x0ab',
    'A\\xff',
    '1970-01-01T00:00:00.000Z',
    '[object Object]',
  ]);
});

test('terms provide their interfaces, and are equal by value', () => {
  expect(
    [schema.ITerm, schema.ITokenizedTerm, schema.ITitledTokenizedTerm].map((iface) =>
      iface.providedBy(new SimpleTerm(1)),
    ),
  ).toEqual([true, true, false]);
  const term = new SimpleTerm([1], 'one', 'One');
  expect(schema.ITitledTokenizedTerm.providedBy(term)).toBe(true);
  const others = [
    new SimpleTerm([1], 'one', 'One'),
    new SimpleTerm([2], 'one', 'One'),
    new SimpleTerm([1], 'uno', 'One'),
    new SimpleTerm([1], 'one'),
    { ...term },
  ];
  expect(others.map((other) => term.equals(other))).toEqual([true, false, false, false, false]);
});

describe('SimpleVocabulary', () => {
  test('finds terms by an equal value', () => {
    const vocabulary = SimpleVocabulary.fromItems([
      ['origin', [0, 0], 'Origin'],
      ['epoch', new Date(0)],
    ]);
    expect([vocabulary.getTerm([0, 0]).title, vocabulary.getTerm(new Date(0)).token, vocabulary.has([0, 1])]).toEqual([
      'Origin',
      'epoch',
      false,
    ]);
    expect(() => vocabulary.getTermByToken('toString')).toThrow('no term with the token "toString"');
    expect(() => new SimpleVocabulary(['a'] as never)).toThrow('Each term must be a SimpleTerm');
  });

  test('provides its interfaces, and those that it is given', () => {
    const vocabulary = new SimpleVocabulary([new SimpleTerm(1), new SimpleTerm(1)], IColours, {
      swallowDuplicates: true,
    });
    for (const iface of [
      IColours,
      schema.ISource,
      schema.IBaseVocabulary,
      schema.IIterableVocabulary,
      schema.IVocabulary,
      schema.IVocabularyTokenized,
    ])
      expect(iface.providedBy(vocabulary)).toBe(true);
  });

  test('is equal to one with equal terms and interfaces', () => {
    const others = [
      SimpleVocabulary.fromValues([1, 2]),
      SimpleVocabulary.fromValues([2, 1]),
      SimpleVocabulary.fromValues([1, 2], IColours),
      [1, 2],
    ];
    expect(others.map((other) => SimpleVocabulary.fromValues([1, 2]).equals(other))).toEqual([
      true,
      false,
      false,
      false,
    ]);
    expect(
      new SimpleVocabulary([{ value: 1, token: 'a' }]).equals(new SimpleVocabulary([{ value: 1, token: 'a' }])),
    ).toBe(true);
  });

  test("uses a subclass's createTerm", () => {
    class Titled extends SimpleVocabulary {
      static override createTerm<T>(value: T) {
        return new SimpleTerm(value, value, `Number ${value}`);
      }
    }
    expect(Titled.fromValues([1])).toBeInstanceOf(Titled);
    expect(Titled.fromValues([1]).getTerm(1).title).toBe('Number 1');
  });
});

describe('TreeVocabulary', () => {
  const places = { europe: { norway: { oslo: {} }, spain: {} }, asia: {} };
  const tree = TreeVocabulary.fromDict(places, IColours);

  test('finds terms at every level', () => {
    expect([tree.getTermPath('oslo'), tree.getTermPath('mars')]).toEqual([['europe', 'norway', 'oslo'], []]);
    expect(verdict(new schema.Choice({ vocabulary: tree }), 'oslo')).toBe('ok');
    expect([schema.ITreeVocabulary.providedBy(tree), IColours.providedBy(tree)]).toEqual([true, true]);
  });

  test('is a map of its top level, in the order given', () => {
    const visited: unknown[] = [];
    tree.forEach((subtree, term) => visited.push([term, subtree]));
    expect([...tree.keys()].map(({ value }) => value)).toEqual(['europe', 'asia']);
    expect([...tree.values()].map(({ size }) => size)).toEqual([2, 0]);
    expect(visited).toEqual([...tree.entries()]);
    expect([
      tree.get(new SimpleTerm('europe'))?.size,
      tree.get(new SimpleTerm('oslo')),
      tree.get(new SimpleTerm('mars')),
    ]).toEqual([2, undefined, undefined]);
  });

  test('is equal to one with the same shape', () => {
    const moved = { europe: { norway: {}, spain: { oslo: {} } }, asia: {} };
    expect(
      [
        TreeVocabulary.fromDict(places, IColours),
        TreeVocabulary.fromDict(moved, IColours),
        TreeVocabulary.fromDict(places),
      ].map((other) => tree.equals(other)),
    ).toEqual([true, false, false]);
  });

  test('refuses duplicates and cycles, and takes any depth', () => {
    const loop: Record<string, object> = {};
    loop.again = loop;
    for (const dict of [{ a: { a: {} } }, loop])
      expect(() => TreeVocabulary.fromDict(dict as never)).toThrow('must be unique');
    let deep = {};
    for (let level = 0; level < 20_000; level++) deep = { [level]: deep };
    expect(TreeVocabulary.fromDict(deep).getTermPath('0')).toHaveLength(20_000);
  });
});
