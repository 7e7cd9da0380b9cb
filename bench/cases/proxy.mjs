import { checked, distinctClass, eight } from '../fixtures.mjs';

function reading(wrap) {
  const proxies = eight((index) => wrap(new (distinctClass(`Content${index}`, `size = ${index};`))()));
  return checked(
    (i) => proxies[i & 7].size,
    (size, i) => size === i,
  );
}

export const title = 'a read through a proxy';
export const comparisons = [['LocationProxy', ['bare Proxy']]];

export const contenders = {
  async LocationProxy() {
    const { LocationProxy } = await import('adaptree/location');
    return reading((target) => new LocationProxy(target));
  },
  'bare Proxy': async () => reading((target) => new Proxy(target, { get: (object, key) => object[key] })),
};
