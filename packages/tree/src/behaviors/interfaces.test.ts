import { alsoProvides, verifyObject } from 'adaptree/interface';
import * as tree from 'adaptree/tree';
import { AttributesAlias, IAttributeAccess, Node, plumbing } from 'adaptree/tree';
import { thrownBy } from '../testing/helpers.js';

const ofNode = [
  'DefaultInit',
  'Nodify',
  'Adopt',
  'NodeChildValidate',
  'AsAttrAccess',
  'Nodespaces',
  'Attributes',
  'Order',
  'Reference',
  'Storage',
];
const optional = [
  'Alias',
  'UnicodeAware',
  'GetattrChildren',
  'ChildFactory',
  'FixedChildren',
  'Lifecycle',
  'AttributesLifecycle',
  'Invalidate',
  'Cache',
  'UUIDAware',
  'Fallback',
];
const markers = ['DefaultInit', 'Adopt', 'UnicodeAware', 'GetattrChildren', 'AttributesLifecycle', 'Cache'];

test.each([...ofNode, ...optional])('%s meets its interface, and an empty object does so only for a marker', (name) => {
  const iface = tree[`I${name}`];
  const Class = optional.includes(name) ? plumbing(tree[name], Node) : Node;
  expect(verifyObject(iface, new Class())).toBe(true);

  const impostor = {};
  alsoProvides(impostor, iface);
  expect(thrownBy(() => verifyObject(iface, impostor))?.name).toBe(
    markers.includes(name) ? undefined : 'MultipleInvalid',
  );
});

test('the views with properties provide IAttributeAccess', () => {
  const node = Object.assign(new Node(), { attributeAccessForAttrs: true });
  expect([node.asAttributeAccess(), node.attrs, node].map(IAttributeAccess.providedBy)).toEqual([true, true, false]);
});

test('`attributes` is another name of `attrs` for those who ask for it', () => {
  const node = new (plumbing(AttributesAlias, Node))();
  expect([node.attributes === node.attrs, 'attributes' in new Node()]).toEqual([true, false]);
});
