import { Location } from 'adaptree/location';
import * as security from 'adaptree/security';
import { casesOf } from './cases.js';

const { allPermissions, defineAcl, definePermission, permissionsOf, stopInheriting, view } = security;
const permissions = new Map([['view', view]]);
for (const id of ['write', 'publish', 'toString']) permissions.set(id, definePermission(id));
const acl = defineAcl('conformance');

function entryOf([kind, principal, ids]) {
  if (kind === 'stopInheriting') return stopInheriting();
  return security[kind](principal, ...(ids?.map((id) => permissions.get(id)) ?? [allPermissions]));
}

test.each(casesOf('security.json'))('permissions agree with Pyramid in scenario %i', (_, lines) => {
  const nodes = [];
  const expected = lines.filter(([command]) => command === 'ask');
  const answered = [];
  for (const [command, index, argument] of lines) {
    const node = nodes[index] ?? null;
    if (command === 'add') nodes.push(Object.assign(new Location(), { __parent__: node }));
    else if (command === 'list') acl.set(node, argument.map(entryOf));
    else if (command === 'move') node.__parent__ = nodes[argument];
    else answered.push([command, index, argument, permissionsOf(argument, node).map(({ id }) => id)]);
  }
  expect(answered).toEqual(expected);
});
