import { Components } from 'adaptree/component';
import { getPath, queryTraverse, walk } from 'adaptree/location';
import { onCommit } from 'adaptree/store';
import { copyTo, deserialize, Link, moveTo, rename, serialize } from 'adaptree/tree';
import { Bag } from './testing/content.js';
import { applyChanges, pictureOf } from './testing/pictures.js';
import { expectSoundTables, onEachEngine } from './testing/engines.js';
import { ModelHistory } from './testing/model-history.js';
import { randomFrom } from './testing/random.js';

const NAMES = ['a', 'b', 'c', 'd', 'e', 'a-2', 'n\0l', '\ud800', 'x/y'];
const ROLL_BACK = new Error('roll back');

/** What can be compared between the two trees. */
function plain(value) {
  if (value instanceof Bag)
    return { title: value.title, path: value.path.slice(1), isInTree: value.root.title === 'root' };
  return Array.isArray(value) ? value.map(plain) : value;
}

function outline(root) {
  return [...walk(root)].map((node) => [
    getPath(node),
    node.title,
    plain([...node]),
    [...node.attrs],
    targetIn(root, node),
  ]);
}

function targetIn(root, node) {
  const target = node.related?.target;
  return target && target.root === root ? getPath(target) : null;
}

function outcomeOf(call) {
  try {
    return { value: plain(call()) };
  } catch (error) {
    return { error: error.name };
  }
}

/** One transaction, with each step made on the model too. */
class Round {
  /** Pairs of a stored node and its model, which may have been removed since. */
  pairs = [];
  /** Whether a name was set without a look, and was taken. */
  hasClashed = false;

  constructor(tx, model, random, tally, history) {
    Object.assign(this, { tx, model, random, tally, history });
    history.begin(model);
    this.pairs.push([tx.root, model]);
  }

  note(stored, modelled) {
    if (modelled instanceof Bag) this.pairs.push([stored, modelled]);
  }

  pair = () => this.random.pick(this.pairs);
  name = () => this.random.pick(NAMES);
  anyNode = () => this.random.pick([...walk(this.model)]);

  /** A synchronous member gives the model's answer, or throws `NotLoadedError` and changes nothing. */
  both(call, ...pairs) {
    const actual = outcomeOf(() => call(...pairs.map(([stored]) => stored)));
    if (actual.error === 'NotLoadedError') return void this.tally.refused++;
    this.tally.answered++;
    expect([String(call), actual]).toEqual([
      String(call),
      outcomeOf(() => call(...pairs.map(([, modelled]) => modelled))),
    ]);
  }

  /** A call of the transaction always gives the model's answer. */
  async agree(promise, call) {
    const value = await promise.catch((error) => error);
    const actual = value instanceof Error ? { error: value.name } : { value: plain(value) };
    expect([String(call), actual]).toEqual([String(call), outcomeOf(call)]);
    return value;
  }

  loads = [
    async () => {
      const path = [...this.anyNode().path.slice(1), ...(this.random.chance(0.3) ? [this.name()] : [])];
      const expected = queryTraverse(this.model, path);
      this.note(await this.agree(this.tx.queryTraverse(path), () => expected), expected);
    },
    async () => {
      const [[stored, modelled], name] = [this.pair(), this.name()];
      this.note(await this.agree(this.tx.get(stored, name), () => modelled.get(name)), modelled.get(name));
    },
    async () => {
      const [stored, modelled] = this.pair();
      const after = this.random.chance(0.5) ? this.random.pick([...modelled.keys()]) : undefined;
      const limit = this.random.below(4);
      const start = after === undefined ? 0 : modelled.indexOf(after) + 1;
      const expected = [...modelled].slice(start, start + limit);
      const page = await this.agree(this.tx.children(stored, { after, limit }), () => expected);
      page.forEach(([, child], index) => this.note(child, expected[index][1]));
    },
    async () => {
      const [stored, modelled] = this.pair();
      await this.agree(this.tx.count(stored), () => modelled.size);
    },
    async () => {
      if (this.random.chance(0.4)) await this.tx.load(this.pair()[0], { depth: this.random.pick([1, 1, 2, Infinity]) });
    },
    async () => {
      const uuid = `uuid-${this.random.below(this.tally.made + 1)}`;
      const [within, scope] = this.random.chance(0.5) ? this.pair() : this.pairs[0];
      const found = this.model.node(uuid);
      const expected = found && [...walk(scope)].includes(found) ? found : undefined;
      const node = await this.agree(this.tx.byUuid(uuid, { within }), () => expected);
      this.note(node, expected);
      if (node) expect(await this.tx.byId(this.tx.idOf(node))).toBe(node);
    },
    async () => {
      const [stored, modelled] = this.pair();
      if (!modelled.related) return;
      const { target } = modelled.related;
      const expected = target?.root === this.model ? target : null;
      this.note(await this.agree(this.tx.resolve(stored.related), () => expected), expected);
    },
  ];

  questions = [
    (node, name) => node.get(name),
    (node, name) => node.has(name),
    (node, name) => node.indexOf(name),
    (node, name) => node.nextKey(name),
    (node, name) => node.prevKey(name),
    (node) => node.size,
    (node) => [...node],
    (node) => node.firstKey,
    (node) => node.lastKey,
    (node, _, number) => node.at((number % 5) - 2),
    (node, _, number) => node.node(`uuid-${number}`),
    (node, name) => queryTraverse(node, [name, 'a']),
    (node) => targetIn(node.root, node.root.title === 'root' ? node : {}),
    (node) => [...walk(node.deepCopy())].map(({ title }) => title),
  ];

  ask() {
    const [question, name, number] = [
      this.random.pick(this.questions),
      this.name(),
      this.random.below(this.tally.made + 1),
    ];
    this.both((node) => question(node, name, number), this.pair());
  }

  /** `set` is the one member that does not wait to know. */
  set([stored, modelled], name, [child, modelChild]) {
    if (outcomeOf(() => stored.has(name)).error && modelled.has(name)) {
      if (!this.random.chance(0.1) || modelled.root !== this.model) return;
      this.hasClashed = !outcomeOf(() => stored.set(name, child)).error;
      return;
    }
    this.both((parent, node) => void parent.set(name, node), [stored, modelled], [child, modelChild]);
  }

  add() {
    const number = this.tally.made++;
    const pair = [0, 1].map(() => Object.assign(new Bag(), { title: `t${number}`, uuid: `uuid-${number}` }));
    this.set(this.pair(), this.name(), pair);
    if (pair[1].parent) this.pairs.push(pair);
  }

  inner = () =>
    this.random.pick(this.pairs.filter(([, modelled]) => modelled !== this.model)) ?? [new Bag(), new Bag()];

  changes = [
    () => this.add(),
    () => this.add(),
    () => this.add(),
    () => this.add(),
    () => this.set(this.pair(), this.name(), Array(2).fill(this.random.below(100))),
    () => this.set(this.pair(), this.name(), this.inner()),
    (name) => this.random.chance(0.5) && this.both((node) => node.delete(name), this.pair()),
    (name, other) => this.both((node) => node.moveBefore(name, other), this.pair()),
    (name, other) => this.both((node) => node.moveAfter(name, other), this.pair()),
    (name, other) => this.both((node) => node.swap(name, other), this.pair()),
    (name) => this.both((node) => node.moveLast(name), this.pair()),
    (name, other) => this.both((node) => node.insertBefore(7, other, name), this.pair()),
    (name) => this.both((node) => rename(node, name), this.inner()),
    (name) => this.both((node, target) => moveTo(node, target, name), this.inner(), this.pair()),
    (name) => this.both((node) => (node.title += name), this.inner()),
    (name, other) => this.both((node) => void node.attrs.set(name, other), this.pair()),
    () => {
      const [owner, target] = [this.pair(), this.pair()];
      if (target[1].root === this.model) this.both((node, to) => void (node.related = new Link(to)), owner, target);
    },
    (name) => {
      const [[node, modelled], [target, modelTarget]] = [this.inner(), this.pair()];
      return this.agree(this.tx.moveTo(node, target, name), () => moveTo(modelled, modelTarget, name));
    },
    (name) => {
      const [[node, modelled], [target, modelTarget]] = [this.inner(), this.pair()];
      if ([...walk(modelled)].length > 6) return;
      return this.agree(this.tx.copyTo(node, target, name), () => copyTo(modelled, modelTarget, name));
    },
    (name) => {
      const [node, modelled] = this.inner();
      return this.agree(this.tx.rename(node, name), () => rename(modelled, name));
    },
    () => {
      const [node, modelled] = this.inner();
      if (!modelled.parent || this.random.chance(0.6)) return;
      return this.agree(this.tx.remove(node), () => void modelled.parent.delete(modelled.name));
    },
    () => {
      const [node, modelled] = this.inner();
      const { parent } = modelled;
      if (!parent) return;
      const siblings = this.pairs.filter(([, each]) => each.parent === parent);
      const [sibling, modelSibling] = this.random.pick([...siblings, [null, null]]);
      const place = () => (sibling ? parent.moveBefore(modelled, modelSibling) : parent.moveLast(modelled));
      return this.agree(this.tx.placeBefore(node, sibling), place);
    },
    async () => {
      if (await this.history.restore(this.tx, this.pair(), this.random)) this.tally.restored++;
    },
  ];

  async play() {
    const { random } = this;
    for (let steps = 3 + random.below(30); steps > 0 && !this.hasClashed; steps--) {
      if (random.chance(0.4)) await random.pick(this.loads)();
      else if (random.chance(0.5)) this.ask();
      else await random.pick(this.changes)(this.name(), this.name());
    }
  }
}

onEachEngine(({ create }) => {
  const first = Number(process.env.SEED ?? 1) * 100;
  const seeds = Array.from({ length: Number(process.env.MODEL_RUNS ?? 2) }, (_, index) => first + index);

  test.each(seeds)('random work on partly loaded trees agrees with a tree in memory (seed %i)', async (seed) => {
    const random = randomFrom(seed);
    const tally = { made: 0, answered: 0, refused: 0, commits: 0, restored: 0 };
    const db = create();
    const root = Object.assign(new Bag(), { title: 'root' });
    const registry = new Components();
    const store = await db.open({ root: () => root, registry, history: true, log: true });
    const history = new ModelHistory();
    await history.note(store, root);
    let saved = serialize(root);
    let changes;
    onCommit(registry, Bag, (_, change) => changes.push(change));
    let picture = await pictureOf(store);

    for (let count = 0; count < 80; count++) {
      const model = deserialize(saved);
      const rollsBack = random.chance(0.15);
      let round;
      changes = [];
      const failure = await store
        .transaction(async (tx) => {
          round = new Round(tx, model, random, tally, history);
          await round.play();
          if (rollsBack) throw ROLL_BACK;
        })
        .catch((error) => error);

      if (failure && failure !== ROLL_BACK && !round.hasClashed) throw failure;
      if (round.hasClashed && !rollsBack) expect(failure?.name).toBe('NameTakenError');
      if (!failure) {
        saved = serialize(model);
        await history.note(store, model);
        tally.commits++;
        const before = picture;
        picture = await pictureOf(store);
        applyChanges(before, changes, picture);
      }
      if (count % 4 !== 3) continue;
      const stored = await store.read(async (tx) => outline(await tx.load(tx.root, { depth: Infinity })));
      expect(stored).toEqual(outline(deserialize(saved)));
    }
    await expectSoundTables(db);
    expect(Math.min(tally.answered, tally.refused, tally.commits)).toBeGreaterThan(20);
    expect(tally.restored).toBeGreaterThan(0);
  });
});
