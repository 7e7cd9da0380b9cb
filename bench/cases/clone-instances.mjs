import { checked, distinctClass, eight } from '../fixtures.mjs';

const SIZE = 10_000;

function cloning(clone) {
  const classes = eight((index) => distinctClass(`Item${index}`, `title = ''; size = 0; done = false; owner = null;`));
  const items = Array.from({ length: SIZE }, (_, index) =>
    Object.assign(new classes[index & 7](), { title: `Title ${index}`, size: index }),
  );
  return checked(
    () => clone(items),
    (copy, i) => copy[i] instanceof classes[i] && copy[i].size === i && copy[i] !== items[i],
  );
}

export const title = 'clone of 10,000 plain instances';
export const comparisons = [
  ['adaptree', ['es-toolkit', 'fast-copy'], 1],
  ['adaptree', ['fast-copy, strict']],
];

export const contenders = {
  adaptree: async () => cloning((await import('adaptree/copy')).clone),
  'es-toolkit': async () => cloning((await import('es-toolkit')).cloneDeep),
  'fast-copy': async () => cloning((await import('fast-copy')).copy),
  'fast-copy, strict': async () => cloning((await import('fast-copy')).copyStrict),
  lodash: async () => cloning((await import('lodash')).default.cloneDeep),
};
