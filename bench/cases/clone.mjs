import { checked, distinctClass, eight } from '../fixtures.mjs';

const SIZE = 10_000;
const FAN_OUT = 10;

function cloning(clone, Base = distinctClass('Location', '__parent__ = null; __name__ = null;')) {
  const classes = eight((index) =>
    distinctClass(`Content${index}`, `title = ''; size = 0; children = new Map();`, Base),
  );
  const nodes = Array.from({ length: SIZE }, (_, index) => new classes[index & 7]());
  nodes.forEach((node, index) => {
    Object.assign(node, { __name__: `n${index}`, title: `Title ${index}`, size: index });
    if (index === 0) return;
    node.__parent__ = nodes[Math.floor((index - 1) / FAN_OUT)];
    node.__parent__.children.set(node.__name__, node);
  });
  const [root] = nodes;
  return checked(
    () => clone(root),
    (copy) => copy !== root && copy.children.get('n1').__parent__ === copy && copy.children.get('n1').size === 1,
  );
}

export const title = 'clone of a located tree of 10,000';
export const comparisons = [
  ['adaptree', ['structuredClone']],
  ['adaptree', ['rfdc', 'fast-copy']],
];

export const contenders = {
  async adaptree() {
    const { clone } = await import('adaptree/copy');
    const { Location, registerLocationAdapters } = await import('adaptree/location');
    registerLocationAdapters();
    return cloning(clone, Location);
  },
  rfdc: async () => cloning((await import('rfdc')).default({ circles: true })),
  'fast-copy': async () => cloning((await import('fast-copy')).copy),
  structuredClone: async () => cloning(structuredClone),
};
