import { ACTIONS, asking, folders, isFor, LEVELS, lineOf, users } from '../policy.mjs';

async function adaptree(listsElsewhere) {
  const security = await import('adaptree/security');
  const { Node } = await import('adaptree/tree');
  const { allow, may, view } = security;
  const permissions = { view, edit: security.definePermission('edit') };
  const sharing = security.defineAcl('sharing');
  const root = new Node();
  const nodes = new Map([[undefined, root]]);
  for (const folder of folders) {
    const node = new Node();
    nodes.set(folder, node).get(folder.parent).set(folder.id, node);
    const entryOf = ({ kind, id, actions }) => allow(security[kind](id), ...actions.map((each) => permissions[each]));
    sharing.set(node, folder.grants.map(entryOf));
  }
  for (let index = 0; index < listsElsewhere; index++) {
    const node = new Node();
    root.set(`other${index}`, node);
    sharing.set(node, [allow(security.user(`u${index % 200}`), view)]);
  }
  return asking(
    ({ user, action, folder }) => ({ user, permission: permissions[action], node: nodes.get(folder) }),
    ({ user, permission, node }) => may(user, permission, node),
  );
}

export const title = 'may, with 1,000 lists on 5 levels';
export const comparisons = [
  ['adaptree', ['CASL'], 1],
  ['adaptree', ['casbin'], 1],
  ['adaptree', ['Cedar'], 1],
  ['100,000 lists more', ['adaptree'], 1.1],
];

export const contenders = {
  adaptree: () => adaptree(0),
  '100,000 lists more': () => adaptree(100_000),

  // Each user's ability, and each folder's ancestors, are worked out beforehand.
  async CASL() {
    const { createMongoAbility, subject } = await import('@casl/ability');
    const ruleOf = (user, action) => {
      const granted = folders.filter(({ grants }) => grants.some((grant) => isFor(user, action, grant)));
      return { action, subject: 'Folder', conditions: { line: { $in: granted.map(({ id }) => id) } } };
    };
    return asking(
      ({ user, action, folder }) => ({
        ability: createMongoAbility(ACTIONS.map((each) => ruleOf(user, each))),
        action,
        folder: subject('Folder', { line: lineOf(folder).map(({ id }) => id) }),
      }),
      ({ ability, action, folder }) => ability.can(action, folder),
    );
  },

  // Its model of roles for both users and resources.
  async casbin() {
    const { newEnforcer, newModelFromString, StringAdapter } = await import('casbin');
    const model = newModelFromString(`
      [request_definition]\nr = sub, obj, act
      [policy_definition]\np = sub, obj, act
      [role_definition]\ng = _, _\ng2 = _, _
      [policy_effect]\ne = some(where (p.eft == allow))
      [matchers]\nm = r.act == p.act && g(r.sub, p.sub) && g2(r.obj, p.obj)`);
    const lines = users.flatMap(({ id, groups }) => groups.map((group) => `g, ${id}, ${group}`));
    for (const { id: folder, parent, grants } of folders) {
      if (parent) lines.push(`g2, ${folder}, ${parent.id}`);
      for (const { id, actions } of grants) lines.push(...actions.map((action) => `p, ${id}, ${folder}, ${action}`));
    }
    const enforcer = await newEnforcer(model, new StringAdapter(lines.join('\n')));
    return asking(
      (question) => question,
      ({ user, action, folder }) => enforcer.enforceSync(user.id, folder.id, action),
    );
  },

  // The grants are attributes of the folders, so a question needs two parsed policies and six entities.
  async Cedar() {
    const cedar = await import('@cedar-policy/cedar-wasm/nodejs');
    const policyOf = (action) => {
      const tests = Array.from({ length: LEVELS }, (_, up) => `principal in resource${'.up'.repeat(up)}.${action}`);
      return `permit (principal, action == Action::"${action}", resource) when { ${tests.join(' || ')} };`;
    };
    cedar.preparsePolicySet('sharing', { staticPolicies: ACTIONS.map(policyOf).join('\n') });
    const reference = (type, id) => ({ __entity: { type, id } });
    const entityOf = (action, { id, parent, grants }) => {
      const granted = grants.filter(({ actions }) => actions.includes(action));
      const attrs = { [action]: granted.map((grant) => reference(grant.kind, grant.id)) };
      if (parent) attrs.up = reference('folder', parent.id);
      return { uid: { type: 'folder', id }, attrs, parents: [] };
    };
    return asking(
      ({ user, action, folder }) => {
        const principal = { type: 'user', id: user.id };
        const parents = user.groups.map((id) => ({ type: 'group', id }));
        return {
          principal,
          action: { type: 'Action', id: action },
          resource: { type: 'folder', id: folder.id },
          context: {},
          preparsedPolicySetId: 'sharing',
          entities: [{ uid: principal, attrs: {}, parents }, ...lineOf(folder).map((each) => entityOf(action, each))],
        };
      },
      (call) => cedar.statefulIsAuthorized(call).response.decision === 'allow',
    );
  },
};
