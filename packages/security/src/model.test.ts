// The rule as the manual words it, on plain objects, against the library on nodes.
import { allow, allPermissions, alwaysAllow, authenticated, defineAcl } from 'adaptree/security';
import { definePermission, defineRole, deny, everyone, explain, group, may } from 'adaptree/security';
import { permissionsOf, requireAlso, requireHere, stopInheriting, user, view } from 'adaptree/security';
import { copyTo, deserialize, moveTo, Node, serialize } from 'adaptree/tree';
import fc from 'fast-check';

const permissions = { view, edit: definePermission('edit'), join: definePermission('join') };
const named = { ...permissions, '*': allPermissions, missing: { kind: 'role', id: 'missing' } };
named.inner = defineRole('inner', []);
named.outer = defineRole('outer', [named.inner, named.join]);
const acls = [defineAcl('a'), defineAcl('b'), defineAcl('c', { copied: false })];
const principals = { everyone, authenticated, u1: user('1'), u2: user('2'), g1: group('1'), g2: group('2') };
const callers = [{}, { groups: ['2'] }, { id: '1' }, { id: '2', groups: ['1'] }, { id: '3', groups: ['1', '2'] }];
const makers = { allow, deny, alwaysAllow, stopInheriting, requireAlso, requireHere };

function makeEntry({ kind, who, names, other }) {
  if (other) return makers[kind](named[names[0]], named[other]);
  return makers[kind](...(who ? [principals[who]] : []), ...names.map((name) => named[name]));
}

function modelMay(inner, caller, permission, asked) {
  const members = { '*': Object.keys(permissions), inner, outer: [...inner, 'join'] };
  const known = ['everyone', ...(caller.id ? ['authenticated', `u${caller.id}`] : [])];
  known.push(...(caller.groups ?? []).map((id) => `g${id}`));
  const fits = ({ kind, who, names }, wanted) =>
    (!who || known.includes(who)) &&
    names.some((name) => (name === 'missing' ? !/allow/i.test(kind) : (members[name] ?? [name]).includes(wanted)));
  const upFrom = (node) => (node ? [node, ...upFrom(node.parent)] : []);
  const entriesOf = (node, kind) => node.lists.flat().filter((entry) => entry.kind === kind);

  function isGranted(wanted, start) {
    const always = upFrom(start).flatMap((node) => entriesOf(node, 'alwaysAllow'));
    if (always.some((entry) => fits(entry, wanted))) return true;
    for (const { lists } of upFrom(start)) {
      const answers = lists.map(
        (list) => list.find((entry) => /^(allow|deny|stop)/.test(entry.kind) && fits(entry, wanted))?.kind,
      );
      if (answers.includes('deny')) return false;
      if (answers.includes('allow')) return true;
      if (answers.includes('stopInheriting')) return false;
    }
    return false;
  }

  const needed = new Set([permission]);
  const also = upFrom(asked).flatMap((node) => entriesOf(node, 'requireAlso'));
  for (const each of needed) for (const entry of also) if (fits(entry, each)) needed.add(entry.other);
  const passesFence = (node) =>
    entriesOf(node, 'requireHere').every(
      (entry) => ![...needed].some((each) => fits(entry, each)) || isGranted(entry.other, node),
    );
  return [...needed].every((each) => isGranted(each, asked)) && upFrom(asked).every(passesFence);
}

const oneOf = (object) => fc.constantFrom(...Object.keys(object));
const names = (maxLength) => fc.array(oneOf(named), { minLength: 1, maxLength });
const about = (...kinds) => fc.record({ kind: fc.constantFrom(...kinds), who: oneOf(principals), names: names(2) });
const entry = fc.oneof(
  { weight: 8, arbitrary: about('allow') },
  { weight: 3, arbitrary: about('deny', 'alwaysAllow') },
  { weight: 1, arbitrary: fc.record({ kind: fc.constant('stopInheriting'), names: names(2) }) },
  {
    weight: 3,
    arbitrary: fc.record({
      kind: fc.constantFrom('requireAlso', 'requireHere'),
      names: names(1),
      other: oneOf(permissions),
    }),
  },
);
const step = fc.record({
  action: fc.constantFrom('add', 'add', 'set', 'set', 'set', 'set', 'move', 'copy', 'reload', 'redefine'),
  one: fc.nat(50),
  other: fc.nat(50),
  entries: fc.array(entry, { maxLength: 4 }),
  inner: fc.subarray(Object.keys(permissions)),
});

test('the rule holds through changes of lists and roles, moves, copies, saving and loading', () => {
  const seen = { true: 0, false: 0 };
  const property = fc.property(fc.array(step, { minLength: 10, maxLength: 30 }), (steps) => {
    let root = new Node();
    let inner = [];
    defineRole('inner', [], { replace: true });
    const models = [{ parent: null, name: null, lists: [[], [], []] }];
    const nodeOf = (model) => (model.parent ? nodeOf(model.parent).get(model.name) : root);
    const isInside = (model, top) => model !== null && (model === top || isInside(model.parent, top));
    const copyModel = (model, parent, name) => {
      const copy = { parent, name, lists: [model.lists[0], model.lists[1], []] };
      const below = models.filter((each) => each.parent === model);
      return [copy, ...below.flatMap((each) => copyModel(each, copy, each.name))];
    };

    for (const [index, { action, one, other, entries, ...rest }] of steps.entries()) {
      const [model, target, name] = [models[one % models.length], models[other % models.length], `n${index}`];
      if (action === 'add') {
        nodeOf(model).set(name, new Node());
        models.push({ parent: model, name, lists: [[], [], []] });
      } else if (action === 'set') {
        acls[other % 3].set(nodeOf(model), entries.map(makeEntry));
        model.lists[other % 3] = entries;
      } else if (action === 'move' && !isInside(target, model)) {
        moveTo(nodeOf(model), nodeOf(target), name);
        Object.assign(model, { parent: target, name });
      } else if (action === 'copy' && models.length < 12) {
        copyTo(nodeOf(model), nodeOf(target), name);
        models.push(...copyModel(model, target, name));
      } else if (action === 'reload') {
        root = deserialize(serialize(root));
      } else if (action === 'redefine') {
        inner = rest.inner;
        defineRole(
          'inner',
          inner.map((each) => named[each]),
          { replace: true },
        );
      }

      const answers = { model: [], may: [], explain: [], permissionsOf: [] };
      for (const each of models) {
        const [node, caller] = [nodeOf(each), callers[(one + index) % callers.length]];
        for (const [id, permission] of Object.entries(permissions)) {
          answers.model.push(modelMay(inner, caller, id, each));
          answers.may.push(may(caller, permission, node));
          answers.explain.push(explain(caller, permission, node).allowed);
          answers.permissionsOf.push(permissionsOf(caller, node).includes(permission));
        }
      }
      for (const given of [answers.may, answers.explain, answers.permissionsOf]) expect(given).toEqual(answers.model);
      for (const answer of answers.model) seen[answer]++;
    }
  });
  fc.assert(property, { numRuns: 80 });
  expect(Math.min(seen.true, seen.false)).toBeGreaterThan(1500);
});
