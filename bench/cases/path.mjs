import { checked, distinctClass, eight } from '../fixtures.mjs';

const LEVELS = ['acme', 'documents', 'reports', 'quarterly'];
const namesOf = (index) => [...LEVELS, `page${index}`];
const isRight = (path, i) => path === `/${namesOf(i).join('/')}`;

/** Eight leaves of eight classes, each five levels below the root. */
function leavesBelow(root, Base) {
  const classes = eight((index) => distinctClass(`Content${index}`, '', Base));
  return eight((index) =>
    namesOf(index).reduce(
      (parent, name, level) =>
        Object.assign(new classes[(index + level) & 7](), { __parent__: parent, __name__: name }),
      root,
    ),
  );
}

export const title = 'getPath, 5 levels';
export const comparisons = [
  ['adaptree', ['a plain loop'], 4],
  ['adaptree', ['mobx-state-tree']],
];

export const contenders = {
  async adaptree() {
    const { alsoProvides } = await import('adaptree/interface');
    const { getPath, IRoot, Location, registerLocationAdapters } = await import('adaptree/location');
    registerLocationAdapters();
    const root = new Location();
    alsoProvides(root, IRoot);
    const leaves = leavesBelow(root, Location);
    return checked((i) => getPath(leaves[i & 7]), isRight);
  },
  async 'a plain loop'() {
    const Location = distinctClass('Location', '__parent__ = null; __name__ = null;');
    const leaves = leavesBelow(new Location(), Location);
    return checked((i) => {
      let path = '';
      for (let node = leaves[i & 7]; node.__parent__ !== null; node = node.__parent__)
        path = '/' + node.__name__ + path;
      return path;
    }, isRight);
  },
  async 'mobx-state-tree'() {
    const { getPath, types } = await import('mobx-state-tree');
    const leaves = eight((index) => {
      const names = namesOf(index);
      const Root = names.reduceRight((Child, name) => types.model({ [name]: Child }), types.model({}));
      const root = Root.create(names.reduceRight((child, name) => ({ [name]: child }), {}));
      return names.reduce((node, name) => node[name], root);
    });
    return checked((i) => getPath(leaves[i & 7]), isRight);
  },
};
