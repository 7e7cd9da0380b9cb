import { checked } from '../fixtures.mjs';
import { buildTree, PlainNode } from '../node-trees.mjs';

function building(Class) {
  return checked(
    () => buildTree(Class),
    (root) => root.get('n1').get('n9').__parent__.__parent__ === root,
  );
}

export const title = 'building 10,000 OrderedNodes, 8 children each';
export const comparisons = [['adaptree', ['a class with a Map'], 6]];

export const contenders = {
  adaptree: async () => building((await import('adaptree/tree')).OrderedNode),
  'a class with a Map': () => building(PlainNode),
};
