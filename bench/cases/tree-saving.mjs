import { checked } from '../fixtures.mjs';
import { buildTree, PlainNode } from '../node-trees.mjs';

/** The same names and order as plain data. It has no parents, as JSON could not write them. */
function plainTree() {
  const asData = (node) => ({ name: node.__name__, children: [...node.children.values()].map(asData) });
  return asData(buildTree(PlainNode));
}

function savingPlain({ stringify, parse }) {
  const root = plainTree();
  return checked(
    () => parse(stringify(root)),
    (top) => top !== root && top.children[0].children[0].name === 'n9',
  );
}

/** With all that our file keeps: each node has its parent, and its children by name. */
function linkedTree() {
  const asData = (node, parent) => {
    const data = { parent, name: node.__name__, children: new Map() };
    for (const [name, child] of node.children) data.children.set(name, asData(child, data));
    return data;
  };
  return asData(buildTree(PlainNode), null);
}

function savingLinked({ stringify, parse }) {
  const root = linkedTree();
  return checked(
    () => parse(stringify(root)),
    (top) => top !== root && top.children.get('n1').parent === top,
  );
}

export const title = 'serialize and deserialize 10,000 OrderedNodes, 8 children each';
export const comparisons = [
  ['adaptree', ['devalue'], 1],
  ['adaptree', ['devalue, linked']],
  ['adaptree', ['JSON']],
];

export const contenders = {
  async adaptree() {
    const { deserialize, OrderedNode, serialize } = await import('adaptree/tree');
    const root = buildTree(OrderedNode);
    return checked(
      () => deserialize(serialize(root)),
      (top) => top !== root && top.get('n1').get('n9').__parent__ === top.get('n1'),
    );
  },
  devalue: async () => savingPlain(await import('devalue')),
  'devalue, linked': async () => savingLinked(await import('devalue')),
  JSON: async () => savingPlain(JSON),
};
