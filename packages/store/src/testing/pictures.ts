// A stored tree of `Bag`s as plain data, to check a commit's changes against.
import { getPath, walk } from 'adaptree/location';
import { Bag } from './content.js';

const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

function fieldsOf(node, tx) {
  return { title: node.title, related: node.related && (tx.idOf(node.related) ?? 'empty'), attrs: [...node.attrs] };
}

/** By id, each node's place, fields, and children: rows by their ids, and values by their keys. */
export function pictureOf(store) {
  return store.read(async (tx) => {
    const nodes = [...walk(await tx.load(tx.root, { depth: Infinity }))];
    const stateOf = (node) => ({
      parent: node.parent && tx.idOf(node.parent),
      name: node.name,
      path: getPath(node),
      fields: fieldsOf(node, tx),
      values: [...node].filter(([, child]) => !(child instanceof Bag)),
      order: [...node].map(([key, child]) => (child instanceof Bag ? tx.idOf(child) : key)),
    });
    return new Map(nodes.map((node) => [tx.idOf(node), stateOf(node)]));
  });
}

function isReordered(before, after) {
  const staying = (one, other) => one.order.filter((child) => other.order.includes(child));
  return !same(staying(before, after), staying(after, before));
}

/** A change says no more than what differs. */
function expectTruth(change, before, after, pictureAfter) {
  const { kind, path, previousPath } = change;
  expect([previousPath, path]).toEqual([before?.path, after?.path]);
  if (kind === 'added') return expect(before).toBeUndefined();
  if (kind === 'removed') return expect([after, pictureAfter.has(before.parent)]).toEqual([undefined, true]);
  const fields = Object.keys(after.fields).filter((name) => !same(before.fields[name], after.fields[name]));
  expect([path, [...change.fields].sort(), change.isReordered]).toEqual([
    path,
    fields.sort(),
    isReordered(before, after),
  ]);
  expect(change.previous.title).toBe(before.fields.title);
  expect(kind).toBe(before.parent === after.parent && before.name === after.name ? 'edited' : 'moved');
  const hasOtherValues = !same(before.values, after.values);
  if (kind === 'edited')
    expect([path, fields.length > 0 || change.isReordered || hasOtherValues]).toEqual([path, true]);
}

function withoutOrphans(tree) {
  const isInTree = (id) => tree.has(id) && (tree.get(id).parent === null || isInTree(tree.get(id).parent));
  return [...tree].filter(([id]) => isInTree(id));
}

/** Throws unless the changes lead from one picture to the other, parents first, and none reports what did not change. */
export function applyChanges(pictureBefore, changes, pictureAfter) {
  const essence = ({ parent, name, fields, values }) => ({ parent, name, fields: { ...fields }, values });
  const tree = new Map(Array.from(pictureBefore, ([id, state]) => [id, essence(state)]));
  const pending = new Set(changes.map(({ id }) => id));
  expect(pending.size).toBe(changes.length);

  for (const change of changes) {
    const { id, kind, node } = change;
    const [before, after] = [pictureBefore.get(id), pictureAfter.get(id)];
    expectTruth(change, before, after, pictureAfter);
    pending.delete(id);
    expect(pending.has((after ?? before).parent)).toBe(false);
    if (kind === 'removed') {
      tree.delete(id);
      continue;
    }
    if (kind === 'added') tree.set(id, { fields: { attrs: [] } });
    const state = tree.get(id);
    if (kind !== 'edited') Object.assign(state, { parent: after.parent, name: node.name });
    for (const name of change.fields) state.fields[name] = after.fields[name];
    state.values = after.values;
  }

  expect(new Map(withoutOrphans(tree))).toEqual(
    new Map(Array.from(pictureAfter, ([id, state]) => [id, essence(state)])),
  );
  const reported = new Set(changes.map(({ id }) => id));
  const unreported = [...pictureAfter].filter(([id]) => !reported.has(id));
  expect(unreported.filter(([id, after]) => isReordered(pictureBefore.get(id), after))).toEqual([]);
}
