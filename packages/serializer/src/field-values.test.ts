import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { Temporal as OtherTemporal } from '@js-temporal/polyfill';
import { Complex } from 'complex.js';
import { Decimal } from 'decimal.js';
import { buildSync } from 'esbuild';
import Fraction from 'fraction.js';
import { Temporal } from 'temporal-polyfill';
import { classImplements, defineInterface } from 'adaptree/interface';
import * as schema from 'adaptree/schema';
import { deserialize, Node, registerNodeType, serialize } from 'adaptree/tree';

// Some tests load a second copy on purpose, as another program.
beforeAll(() => void jest.spyOn(console, 'warn').mockImplementation());

const holding = (value) => Object.assign(new Node(), { value });
const again = (value) => deserialize(serialize(holding(value))).value;

/** Another copy of a module. */
function fresh(...names) {
  let modules;
  jest.isolateModules(() => void (modules = Object.assign({}, ...names.map((name) => jest.requireActual(name)))));
  return modules;
}

describe('numbers and dates are saved without a registration', () => {
  const numbers = (D, F, C) => [
    ...['1.50', '-0', 'NaN', '-Infinity', '1e-9000', '0.1234567890123456789012345678901'].map((text) => new D(text)),
    new F(-1n, 3n * 10n ** 40n),
    new F(0),
    new C(-0, 0.1),
    new C(NaN, -Infinity),
  ];

  test('decimals, fractions and complex numbers, of any copy of their library', () => {
    const copy = fresh('decimal.js', 'fraction.js', 'complex.js');
    expect(copy.Decimal).not.toBe(Decimal);
    const ours = numbers(Decimal, Fraction, Complex);
    expect(again(ours)).toStrictEqual(ours);
    expect(again(numbers(copy.Decimal, copy.Fraction, copy.Complex))).toStrictEqual(ours);
  });

  test.each([Temporal, OtherTemporal])('Temporal values, of implementation %#', (T) => {
    const values = [
      T.Instant.from('2024-01-01T00:00:00.000000001Z'),
      T.ZonedDateTime.from('2024-10-27T02:30+01:00[Europe/Berlin]'),
      T.PlainDate.from('2024-02-29'),
      T.PlainTime.from('23:59:59.5'),
      T.PlainDateTime.from('-000001-01-01T00:00'),
      T.PlainYearMonth.from('2024-02'),
      T.PlainMonthDay.from('02-29'),
      T.Duration.from({ hours: -36, milliseconds: -1500 }),
    ];
    const show = (value) => [value[Symbol.toStringTag], String(value), value.milliseconds];
    expect(again(values).map(show)).toEqual(values.map(show));
  });

  test("a moment stays when its zone's rules have changed", () => {
    const text = serialize(holding(Temporal.ZonedDateTime.from('2024-01-01T12:00+01:00[Europe/Berlin]')));
    expect(String(deserialize(text.replace('+01:00', '+05:00')).value)).toBe(
      '2024-01-01T08:00:00+01:00[Europe/Berlin]',
    );
  });

  test('a subclass is refused, and so is a text that is no such value', () => {
    expect(() => again(new (class Day extends Temporal.PlainDate {})(2024, 1, 1))).toThrow('registerValueType()');
    for (const id of ['Decimal', 'Fraction', 'Complex', 'Temporal.PlainDate', 'Temporal.Duration']) {
      const text = serialize(holding(new Decimal(1))).replace('Decimal","1"', `${id}","1,5"`);
      expect(() => deserialize(text)).toThrow('"1,5" is no value of the type');
    }
  });

  test("a user's registration wins, also for a value from another build of the library", () => {
    const tree = fresh('adaptree/tree');
    const { Decimal: Theirs } = fresh('decimal.js');
    tree.registerValueType('app.Decimal', Theirs, { write: String, read: (text) => new Theirs(text) });
    const text = tree.serialize(Object.assign(new tree.Node(), { prices: [new Decimal(1), new Theirs(2)] }));
    expect(JSON.parse(text).format).toBe(1);
    expect(tree.deserialize(text).prices).toStrictEqual([new Theirs(1), new Theirs(2)]);
  });
});

describe('in the built package', () => {
  const cwd = join(__dirname, '../../..');
  const run = (input, ...flags) => execFileSync(process.execPath, flags, { cwd, input, encoding: 'utf8' }).trim();
  const bundle = (contents) =>
    buildSync({ stdin: { contents, resolveDir: cwd }, tsconfigRaw: '{}', bundle: true, write: false }).outputFiles[0]
      .text;
  const start = `import { Node, serialize, deserialize, registerValueType } from 'adaptree/tree';
    const again = (value) => deserialize(serialize(Object.assign(new Node(), { value }))).value;`;

  test('an ES module saves parsed decimals beside its own, and only the library that a value needs is loaded', () => {
    const program = `${start}
      import { createRequire } from 'node:module';
      import Decimal from 'decimal.js';
      const require = createRequire(process.cwd() + '/');
      const loaded = () => Object.keys(require.cache).join().match(/(decimal|fraction|complex)\\.js(?=.)\\b|temporal-polyfill/g);
      again(new Date());
      const before = loaded();
      const parsed = new (require('adaptree/schema').Decimal)().fromUnicode('1.25');
      const unregistered = again([parsed, new Decimal(2)]).map(String);
      registerValueType('app.Decimal', Decimal, { write: String, read: (text) => new Decimal(text) });
      console.log(JSON.stringify([before, unregistered, again(parsed).constructor === Decimal, [...new Set(loaded())]]));`;
    expect(JSON.parse(run(program, '--input-type=module'))).toEqual([null, ['1.25', '2'], true, ['decimal.js']]);
  });

  test('a bundle has a library only with a field that needs it, and saves no value that it could not read', () => {
    const bare = bundle(`${start} console.log(again(1));`);
    expect(bare).not.toMatch(/node_modules\/(decimal|fraction|complex|temporal)/);
    const withField = bundle(`${start} import { Decimal } from 'adaptree/schema'; import Fraction from 'fraction.js';
      console.log(String(again(new Decimal().fromUnicode('1.25'))));
      try { again(new Fraction(1, 3)); } catch (error) { console.log(error.message); }`);
    expect(run(withField)).toMatch(/^1\.25\n.*this bundle has no field for .* Call registerValueType/);
  });
});

describe('the objects that parse builds for the schemas of a registered class', () => {
  function defineShop(prefix, register = registerNodeType) {
    const IPlace = defineInterface(`${prefix}.IPlace`, { members: { city: new schema.TextLine() } });
    const IPart = defineInterface(`${prefix}.IPart`, {
      members: {
        places: new schema.Dict({ valueType: new schema.Object({ schema: IPlace }) }),
        parts: new schema.List({ valueType: new schema.Object({ schema: () => IPart }), default: [] }),
      },
    });
    const IShop = defineInterface(`${prefix}.IShop`, { members: { part: new schema.Object({ schema: IPart }) } });
    class Shop extends Node {}
    register(`${prefix}.Shop`, Shop, { replace: true });
    const input = { part: { places: {}, parts: [{ places: { a: { city: 'Köln' } } }] } };
    return { IShop, IPlace, Shop, make: () => Object.assign(new Shop(), schema.parse(IShop, input)) };
  }
  const placeIn = (shop) => shop.part.parts[0].places.a;

  test.each([classImplements, schema.createFieldProperties])('are saved without a registration, with %p', (declare) => {
    const { IShop, IPlace, Shop, make } = defineShop(declare.name);
    declare(Shop, IShop);
    const loaded = deserialize(serialize(make()));
    expect([IPlace.providedBy(placeIn(loaded)), schema.getValidationErrors(IShop, loaded)]).toEqual([true, []]);
  });

  test('go on being saved after a reload, but not if two schemas have one id', () => {
    const [old, reloaded] = [defineShop('reloaded'), defineShop('reloaded')];
    for (const { Shop, IShop } of [old, reloaded]) classImplements(Shop, IShop);
    expect(reloaded.IPlace.providedBy(placeIn(deserialize(serialize(old.make()))))).toBe(true);
    registerNodeType('reloaded.Twin', class extends old.Shop {});
    expect(() => serialize(reloaded.make())).toThrow('Call registerMarker(IPart)');
  });
});
