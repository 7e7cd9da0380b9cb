import { checked } from '../fixtures.mjs';
import { buildTree, PlainNode } from '../node-trees.mjs';

function copying(copy, Class, childOf) {
  const root = buildTree(Class);
  return checked(
    () => copy(root),
    (top) => top !== root && childOf(childOf(top, 'n1'), 'n9').__name__ === 'n9',
  );
}

export const title = 'copy of 10,000 OrderedNodes, 8 children each';
export const comparisons = [['adaptree', ['rfdc'], 3]];

export const contenders = {
  async adaptree() {
    const { copy } = await import('adaptree/copy');
    const { registerLocationAdapters } = await import('adaptree/location');
    const { OrderedNode } = await import('adaptree/tree');
    registerLocationAdapters();
    return copying(copy, OrderedNode, (node, name) => node.get(name));
  },
  async rfdc() {
    const { default: rfdc } = await import('rfdc');
    return copying(rfdc({ circles: true }), PlainNode, (node, name) => node.children.get(name));
  },
};
