// Nothing leaks: to a caller, a store is the same as one that lacks the hidden nodes which lead to no visible one.
import { getPath, makeSite, walk } from 'adaptree/location';
import { allow, allPermissions, alwaysAllow, authenticated, deny, everyone, group, may } from 'adaptree/security';
import { requireAlso, requireHere, stopInheriting, user, view } from 'adaptree/security';
import { Link } from 'adaptree/tree';
import fc from 'fast-check';
import { Bag } from './testing/content.js';
import { onEachEngine } from './testing/engines.js';
import { Doc, edit, longList, sharing, workflow } from './testing/permissions.js';

const NAMES = ['a', 'b', 'c', 'd'];

const principal = fc.constantFrom(everyone, everyone, authenticated, user('1'), user('2'), group('g'));
const permission = fc.constantFrom(view, view, view, edit, allPermissions);
const entry = fc.oneof(
  { weight: 5, arbitrary: fc.tuple(principal, permission).map((given) => allow(...given)) },
  { weight: 4, arbitrary: fc.tuple(principal, permission).map((given) => deny(...given)) },
  fc.constantFrom(stopInheriting(), alwaysAllow(user('2'), view), requireAlso(view, edit), requireHere(view, edit)),
);
const list = fc.oneof(fc.constant([]), fc.array(entry, { maxLength: 3 }));
const nodePlan = fc.record({
  parent: fc.nat(),
  name: fc.constantFrom(...NAMES),
  kind: fc.constantFrom('plain', 'plain', 'plain', 'site', 'long', 'bag'),
  lists: fc.tuple(list, list),
  link: fc.nat(),
});
const caller = fc.constantFrom({}, { id: '1' }, { id: '1', groups: ['g'] }, { id: '2' });
const name = fc.constantFrom(...NAMES, 'value');
const call = fc.record({
  kind: fc.constantFrom(
    'traverse',
    'traverse',
    'queryTraverse',
    'get',
    'children',
    'count',
    'byId',
    'byUuid',
    'resolve',
  ),
  /** One of all nodes, hidden or not. */
  target: fc.nat(),
  /** One of the nodes that the caller has come by. */
  held: fc.nat(),
  further: fc.array(fc.oneof(name, fc.constantFrom('..', '..', '.')), { maxLength: 3 }),
  name,
  limit: fc.constantFrom(0, 1, 2, 100),
  hasOption: fc.boolean(),
});

function grow(plans) {
  const nodes = [];
  for (const { parent, name, kind, lists } of plans) {
    const node = kind === 'bag' ? new Bag().set('value', 7) : new Doc();
    sharing.set(node, kind === 'long' ? [...lists[0], ...longList(20)] : lists[0]);
    workflow.set(node, lists[1]);
    let above = nodes[parent % nodes.length];
    while (above?.has(name)) above = above.get(name);
    above?.set(name, node);
    if (kind === 'site') makeSite(node);
    nodes.push(node);
  }
  plans.forEach(({ link }, index) => (nodes[index].related = new Link(nodes[link % nodes.length])));
  return nodes[0];
}

/** Removes what the caller may not know of, and gives the address of every node that there was. */
async function prune(tx, caller) {
  const nodes = [...walk(await tx.load(tx.root, { depth: Infinity }))];
  const addresses = nodes.map((node) => ({
    id: tx.idOf(node),
    uuid: node.uuid,
    path: getPath(node),
    isVisible: may(caller, view, node),
  }));
  const doomed = nodes.slice(1).filter((node) => ![...walk(node)].some((each) => may(caller, view, each)));
  for (const node of doomed.reverse()) await tx.remove(node);
  return { addresses, removed: doomed.length };
}

function run(tx, node, { id, uuid, path }, { kind, further, name, limit, hasOption }) {
  const within = hasOption ? { within: node } : {};
  switch (kind) {
    case 'traverse':
    case 'queryTraverse':
      return tx[kind]([path, ...further].join('/'), hasOption ? { as: Bag } : {});
    case 'get':
      return tx.get(node, name);
    case 'children':
      return tx.children(node, { limit, after: hasOption ? name : undefined });
    case 'count':
      return tx.count(node);
    case 'resolve':
      return tx.resolve(node.related, within);
    default:
      return tx[kind](kind === 'byId' ? id : uuid, within);
  }
}

/** All that the caller learns from the calls, as plain data. */
async function observe(tx, addresses, calls, isInMemory) {
  if (isInMemory) await tx.unrestricted.load(tx.root, { depth: Infinity });
  const held = [tx.root];
  const note = (value) => {
    if (Array.isArray(value)) return value.map(note);
    if (!value?.uuid) return value;
    expect(held.includes(value) || may(tx.caller, view, value)).toBe(true);
    held.push(value, value.parent ?? value);
    return { id: tx.idOf(value) };
  };
  const noteError = (error) => [error.message, note(Object.entries(error))];
  const outcomes = [];
  for (const each of calls) {
    const result = run(tx, held[each.held % held.length], addresses[each.target % addresses.length], each);
    outcomes.push(await result.then(note, noteError));
  }
  return outcomes;
}

onEachEngine(({ create }) => {
  test('results and errors are the same as without the hidden nodes, and every visible node is found', async () => {
    const [whole, pruned] = [create(), create()];
    const stores = [await whole.open(), await pruned.open()];
    const tables = ['nodes', 'uuids', 'long_acls', 'principals'];
    const empty = (db) => db.script(tables.map((table) => `DELETE FROM adaptree_${table}`).join(';'));
    const plans = fc.array(nodePlan, { minLength: 8, maxLength: 20, size: 'max' });
    const sessions = fc.array(fc.array(call, { maxLength: 20, size: 'max' }), { minLength: 4, maxLength: 4 });
    let mixed = 0;

    const property = fc.asyncProperty(plans, caller, sessions, async (plans, caller, sessions) => {
      await Promise.all([empty(whole), empty(pruned)]);
      await (await whole.open({ root: () => grow(plans) })).close();
      await stores[0].copyTo(pruned.url, pruned.options);
      const { addresses, removed } = await stores[1].transaction((tx) => prune(tx, caller));
      if (removed > 0 && addresses.some(({ isVisible }) => isVisible)) mixed++;
      for (const [index, calls] of sessions.entries()) {
        const seenIn = (store) => store.read((tx) => observe(tx, addresses, calls, index % 2 === 1), { caller });
        expect(await seenIn(stores[0])).toEqual(await seenIn(stores[1]));
      }
      for (const find of [(tx, { id }) => tx.byId(id), (tx, { path }) => tx.queryTraverse(path)]) {
        const found = await stores[0].read((tx) => Promise.all(addresses.map((each) => find(tx, each))), { caller });
        expect(found.map(Boolean)).toEqual(addresses.map(({ isVisible }) => isVisible));
      }
    });
    await fc.assert(property, { numRuns: 40 });
    expect(mixed).toBeGreaterThan(10);
  });
});
