import { Components, getSiteManager } from 'adaptree/component';
import { copy } from 'adaptree/copy';
import { defineInterface } from 'adaptree/interface';
import { Location, makeSite } from 'adaptree/location';

const IButton = defineInterface('IButton');
const provided = IButton;
const namesIn = (registry) => [...registry.getUtilitiesFor(IButton).keys()].join(' ');

function withButtons(buttons, registry = new Components()) {
  for (const [name, options] of Object.entries(buttons)) registry.registerUtility(name, { provided, name, ...options });
  return registry;
}

test.each([
  [{ a: {}, b: {}, c: {} }, 'a b c'],
  [{ a: {}, b: {}, c: { before: 'a' } }, 'c a b'],
  [{ a: {}, b: {}, c: { before: 'b' } }, 'a c b'],
  [{ a: { after: 'c' }, b: {}, c: {}, d: {} }, 'b c a d'],
  [{ a: {}, b: {}, c: { before: ['b', 'a'] }, d: { before: 'a' } }, 'c d a b'],
  [{ a: { after: ['b', 'c'] }, b: { after: 'c' }, c: {} }, 'c b a'],
  [{ a: { after: 'nobody' }, b: { before: ['nobody'] } }, 'a b'],
])('the one that asks moves, and the others keep their order (%#)', (buttons, expected) => {
  expect(namesIn(withButtons(buttons))).toBe(expected);
});

test('adapters and factories take them too', () => {
  const registry = withButtons({ a: {} });
  registry.registerUtilityFactory(() => 'b', { provided, name: 'b', before: 'a' });
  registry.registerAdapter(() => 1, { required: [Object], provided, name: 'x' });
  registry.registerAdapter(() => 2, { required: [Array], provided, name: 'y', before: 'x' });
  expect([namesIn(registry), [...registry.getAdapters([[]], IButton).keys()]]).toEqual(['b a', ['y', 'x']]);
});

test("a site's button finds its place among the application's, also in a copy, and an override keeps its place", () => {
  const [application, site] = [withButtons({ a: {}, b: {} }), new Location()];
  withButtons({ a: {}, own: { before: 'b' } }, makeSite(site, { base: application }));
  expect([application, getSiteManager(site), getSiteManager(copy(site))].map(namesIn)).toEqual([
    'a b',
    'a own b',
    'a own b',
  ]);
});

test('a cycle is refused with its way, and changes nothing', () => {
  const registry = withButtons({ a: { before: 'b' }, b: { before: 'c' }, c: {} });
  expect(() => withButtons({ c: { before: 'a' } }, registry)).toThrow('"a" -> "b" -> "c" -> "a"');
  expect(() => withButtons({ d: { after: 'd' } }, registry)).toThrow('"d" -> "d"');
  expect(() => withButtons({ d: { after: 'c', before: 'a' } }, registry)).toThrow('cycle');
  expect(namesIn(registry)).toBe('a b c');
});

test('a cycle that only a later lookup meets is an error of that lookup', () => {
  const base = new Components();
  const site = withButtons({ a: { after: 'b' } }, new Components('site', [base]));
  withButtons({ b: { after: 'a' } }, base);
  expect(() => namesIn(site)).toThrow(/IButton is a cycle.*"b" -> "a" -> "b"/);
  expect([namesIn(base), site.getUtility(IButton, 'a')]).toEqual(['b', 'a']);
});

test('a chain of 20,000 is sorted without recursion', () => {
  const registry = new Components();
  for (let i = 0; i < 20_000; i++) registry.registerUtility(i, { provided, name: `n${i}`, before: `n${i - 1}` });
  const values = [...registry.getUtilitiesFor(IButton).values()];
  expect(values.every((value, index) => value === 19_999 - index)).toBe(true);
});

test.each([[5], [['a', null]]])('what is no name is refused (%#)', (before) => {
  expect(() => withButtons({ a: { before } })).toThrow(/^before.* must be/);
});
