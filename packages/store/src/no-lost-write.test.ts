// The reader is a process that uses the built package: run `npm run build` first if you run this file alone.
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { alsoProvides, noLongerProvides } from 'adaptree/interface';
import { makeSite } from 'adaptree/location';
import { Link, Node } from 'adaptree/tree';
import fc from 'fast-check';
import { onEachEngine } from './testing/engines.js';
import { define } from './testing/observed-state.cjs';

const RUNS = 150;
const { IMarked, notes, classFor, describeRun } = define((entry) => jest.requireActual(`adaptree/${entry}`));

const values = {
  text: () => 'text',
  empty: () => '',
  zero: () => 0,
  minusZero: () => -0,
  null: () => null,
  undefined: () => undefined,
  date: () => new Date(0),
  list: () => ['a', [1]],
  link: (other) => new Link(other),
  emptyLink: () => new Link(null),
  // No record can hold these two.
  row: (other) => other,
  function: () => () => {},
};

const changes = {
  field: (node, value) => (node.value = value),
  newField: (node, value) => (node.extra = value),
  deleteField: (node) => delete node.value,
  push: (node, value) => node.list.push(value),
  pop: (node) => node.list.pop(),
  innerNode: (node, value) =>
    (node.value instanceof Node ? node.value : (node.value = new Node())).attrs.set('x', value),
  property: (node) => (node.state = node.state === 'draft' ? 'done' : 'draft'),
  attribute: (node, value) => node.attrs.set('key', value),
  deleteAttribute: (node) => node.attrs.delete('key'),
  annotate: (node, value) => notes.set(node, [value]),
  addNote: (node, value) => notes.get(node).push(value),
  dropNote: (node) => notes.get(node).pop(),
  deleteNotes: (node) => notes.delete(node),
  mark: (node) => alsoProvides(node, IMarked),
  unmark: (node) => noLongerProvides(node, IMarked),
  site: (node) => makeSite(node),
  child: (node, value) => node.set('child', [value]),
  deleteChild: (node) => node.delete('child'),
  replaceStorage: (node, value) => (node.storage = new Map([['child', [value]]])),
};

const keyOf = (table) => fc.constantFrom(...Object.keys(table));
const step = fc.record({ name: fc.constantFrom('a', 'b'), change: keyOf(changes), value: keyOf(values) });
const run = fc.record({
  kind: fc.constantFrom('plain', 'tenant', 'mapped'),
  transactions: fc.array(fc.record({ readsBefore: fc.nat(3), steps: fc.array(step, { minLength: 1, maxLength: 4 }) }), {
    minLength: 1,
    maxLength: 4,
  }),
});

const REFUSALS = ['SerializationError', 'UnsupportedOperationError'];

/** Gives what the last transaction that was not refused has left. */
async function play(store, index, { kind, transactions }, counts) {
  const Item = classFor(index, kind);
  let left = await store.transaction((tx) => {
    tx.root.set(`run-${index}`, new Node().set('a', new Item()).set('b', new Item()));
    return describeRun(tx, index);
  });
  for (const { readsBefore, steps } of transactions) {
    for (let time = 0; time < readsBefore; time++) await store.read((tx) => describeRun(tx, index));
    const work = async (tx) => {
      const top = await tx.load(await tx.traverse([`run-${index}`]), { depth: 2 });
      for (const { name, change, value } of steps) {
        const other = top.get(name === 'a' ? 'b' : 'a');
        // A class whose storage is a getter refuses at once.
        if (change === 'replaceStorage' && kind !== 'mapped') continue;
        changes[change](top.get(name), values[value](other));
      }
      return describeRun(tx, index);
    };
    try {
      left = await store.transaction(work);
      counts.saved++;
    } catch (error) {
      if (!REFUSALS.includes(error.name)) throw error;
      counts.refused++;
    }
  }
  return left;
}

onEachEngine(({ create }) => {
  test('a process that has never seen the store reads what each transaction left, unless that was refused', async () => {
    const db = create();
    const store = await db.open({ root: () => new Node() });
    const runs = fc.sample(run, RUNS);
    const counts = { saved: 0, refused: 0 };
    const left = [];
    for (const [index, each] of runs.entries()) left.push(await play(store, index, each, counts));
    expect(counts.saved).toBeGreaterThan(counts.refused * 2);
    expect(counts.refused).toBeGreaterThan(0);

    const task = JSON.stringify({ url: db.url, options: db.options, kinds: runs.map(({ kind }) => kind) });
    const { stdout } = await promisify(execFile)(process.execPath, [
      join(__dirname, 'testing/observed-state.cjs'),
      task,
    ]);
    const found = JSON.parse(stdout);
    for (const [index, each] of runs.entries()) expect([each, found[index]]).toEqual([each, left[index]]);
  });
});
