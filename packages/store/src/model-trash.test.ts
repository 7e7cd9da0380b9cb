// The model test's part on the trash, with callers, queries, links, handlers and a plugin's table.
import { Components } from 'adaptree/component';
import { system } from 'adaptree/security';
import { defineTable, onCommit } from 'adaptree/store';
import { Link } from 'adaptree/tree';
import { Article, article, seeAlso, title } from './testing/catalog.js';
import { named } from './testing/content.js';
import { onEachEngine } from './testing/engines.js';
import { FOR_THE_BOARD, guest, OPEN, sharing } from './testing/permissions.js';
import { randomFrom } from './testing/random.js';
import { expectSoundTrash } from './testing/trash.js';
import { TrashModel } from './testing/trash-model.js';

const NAMES = ['a', 'b', 'c'];
const TITLES = ['x', 'y', 'z'];
const ROLL_BACK = new Error('roll back');

const idsOf = (nodes) => nodes.map(({ id }) => id);

/** One transaction, with each step made on the model too. Only the nodes that a step needs get loaded. */
class Round {
  constructor(tx, model, random, tally) {
    Object.assign(this, { tx, model, random, tally });
  }

  sees = (node) => this.tx.caller === system || this.model.isOpen(node);
  finds = (node) => node !== undefined && this.model.isInTree(node) && this.sees(node);
  load = ({ id }) => this.tx.unrestricted.byId(id);
  idsOf = (nodes) => nodes.map((node) => this.tx.idOf(node));
  anyInTree = () => this.random.pick(this.model.all(this.model.isInTree));
  anyInner = () => this.random.pick(this.model.all((node) => node.parent && this.model.isInTree(node)));
  anyScope = () => (this.random.chance(0.7) ? this.model.nodes.get('0-root') : this.anyInTree());
  /** Also the ids of nodes that have gone. */
  anyId = () => this.random.pick(this.tally.ids);
  anyTopId = () => (this.random.chance(0.85) && this.random.pick(this.model.tops())?.id) || this.anyId();

  listed(scope) {
    return this.model.tops().filter((top) => this.model.isInside(top, scope) && this.sees(top));
  }

  async add() {
    const [parent, text] = [this.anyInTree(), this.random.pick(TITLES)];
    const name = this.model.freeName(parent, this.random.pick(NAMES));
    const node = article({ title: text });
    (await this.load(parent)).set(name, node);
    this.model.place({ id: this.tx.idOf(node), title: text }, parent, name);
    this.tally.ids.push(this.tx.idOf(node));
  }

  async edit() {
    const [node, target] = [this.anyInTree(), this.anyInTree()];
    Object.assign(node, { title: this.random.pick(TITLES), link: target.id });
    Object.assign(await this.load(node), { title: node.title, seeAlso: new Link(await this.load(target)) });
  }

  async share(node = this.anyInner()) {
    if (!node) return;
    node.isOpen = this.random.chance(0.5);
    sharing.set(await this.load(node), node.isOpen ? OPEN : FOR_THE_BOARD);
  }

  async move(node = this.anyInner(), target = this.anyInTree()) {
    if (!node || node.parent === target.id || this.model.isInside(target, node)) return;
    const name = this.model.freeName(target, node.name);
    expect(await this.tx.moveTo(await this.load(node), await this.load(target))).toBe(name);
    this.model.place(node, target, name);
  }

  async remove(node = this.anyInner()) {
    if (!node || this.random.chance(0.6)) return;
    await this.tx.remove(await this.load(node));
    this.model.remove(node);
  }

  async trash(node = this.anyInner()) {
    if (!node) return;
    await this.tx.trash(await this.load(node));
    this.model.trash(node);
  }

  async untrash() {
    const { model, tally } = this;
    const [id, scope, into] = [this.anyTopId(), this.anyScope(), this.random.chance(0.3) && this.anyInTree()];
    const options = { within: await this.load(scope), into: into ? await this.load(into) : undefined };
    const result = await this.tx.untrash(id, options).catch((error) => error);
    const top = this.listed(scope).find((each) => each.id === id);
    if (!top) return expect(result).toBeUndefined();
    const target = into || model.nodes.get(top.parent);
    if (!model.isInTree(target)) return expect(result).toEqual(named('ParentInTrashError'));
    model.place(top, target, model.freeName(target, top.name));
    expect([this.tx.idOf(result), result.path.join('/')]).toEqual([id, model.pathOf(top)]);
    tally.untrashed++;
  }

  async purge() {
    if (this.random.chance(0.5)) return;
    const [id, scope] = [this.anyTopId(), this.anyScope()];
    const top = this.listed(scope).find((each) => each.id === id);
    expect(await this.tx.purge(id, { within: await this.load(scope) })).toBe(top !== undefined);
    if (!top) return;
    this.model.remove(top);
    this.tally.purged++;
  }

  async askTrashed(scope = this.anyScope()) {
    const options = { within: await this.load(scope), limit: 1 + this.random.below(5) };
    const found = [];
    do {
      const { items, next } = await this.tx.trashed(options);
      found.push(...items.map(({ id, path, node }) => [id, path, node.title]));
      options.after = next;
    } while (options.after !== undefined);
    expect(found).toEqual(this.listed(scope).map((top) => [top.id, top.trashedFrom, top.title]));
  }

  async askId(id = this.anyId()) {
    expect((await this.tx.byId(id))?.title).toBe(
      this.finds(this.model.nodes.get(id)) ? this.model.nodes.get(id).title : undefined,
    );
  }

  async askLink(node = this.anyInTree()) {
    const target = await this.tx.resolve((await this.load(node)).seeAlso);
    expect(target && this.tx.idOf(target)).toBe(this.finds(this.model.nodes.get(node.link)) ? node.link : null);
  }

  async askChildren(node = this.anyInTree()) {
    const expected = this.model.childrenOf(node).filter(this.sees);
    const stored = await this.load(node);
    expect(await this.tx.count(stored)).toBe(expected.length);
    expect(this.idsOf((await this.tx.children(stored)).map(([, child]) => child))).toEqual(idsOf(expected));
  }

  async askQuery(scope = this.anyScope()) {
    const [text, target] = [this.random.pick(TITLES), this.anyInTree()];
    const [where, holds] = this.random.chance(0.6)
      ? [title.is(text), (node) => node.title === text]
      : [seeAlso.is(await this.load(target)), (node) => node.link === target.id];
    const expected = this.model.all((node) => holds(node) && this.finds(node) && this.model.isInside(node, scope));
    const query = { within: await this.load(scope), where };
    expect(await this.tx.countOf(query)).toBe(expected.length);
    expect(this.idsOf((await this.tx.find(query)).items)).toEqual(idsOf(expected).sort());
  }

  async play() {
    const changes = [
      'add',
      'add',
      'add',
      'edit',
      'share',
      'move',
      'remove',
      'trash',
      'trash',
      'untrash',
      'untrash',
      'purge',
    ];
    const questions = ['askTrashed', 'askId', 'askLink', 'askChildren', 'askQuery'];
    for (let steps = 1 + this.random.below(14); steps > 0; steps--) {
      await this[this.random.pick(this.random.chance(0.65) ? changes : questions)]();
    }
  }

  async askAll() {
    const root = this.model.nodes.get('0-root');
    await this.askTrashed(root);
    await this.askQuery(root);
    await this.tx.load(this.tx.root, { depth: Infinity });
    for (const node of this.model.all(this.model.isInTree)) {
      await this.askChildren(node);
      await this.askLink(node);
    }
  }
}

const titles = defineTable('model_titles', {
  steps: ['CREATE TABLE model_titles (node TEXT PRIMARY KEY, title TEXT)'],
  node: 'node',
});

function keepTitle(node, { kind, id, fields, tx }) {
  if (kind === 'removed' || !fields.has('title')) return undefined;
  const upsert = 'INSERT INTO model_titles VALUES (?, ?) ON CONFLICT (node) DO UPDATE SET title = excluded.title';
  return tx.query(upsert, [id, node.title]);
}

function pathIn(model, id) {
  const node = model.nodes.get(id);
  return node && model.isInTree(node) ? model.pathOf(node) || '/' : undefined;
}

onEachEngine(({ create }) => {
  const first = Number(process.env.SEED ?? 1) * 100;
  const seeds = Array.from({ length: Number(process.env.MODEL_RUNS ?? 2) }, (_, index) => first + index);

  test.each(seeds)('random work with the trash agrees with a model (seed %i)', async (seed) => {
    const random = randomFrom(seed);
    const tally = { ids: ['0-root'], untrashed: 0, purged: 0 };
    const [db, registry, root] = [create(), new Components(), article()];
    sharing.set(root, OPEN);
    onCommit(registry, Article, keepTitle);
    const options = { registry, tables: [titles], indexes: [title, seeAlso], log: true, history: true };
    const store = await db.open({ root: () => root, ...options });
    let saved = new TrashModel();
    let changes;
    onCommit(registry, Article, (_, change) => changes.push(change), { subtrees: seed % 2 === 1 });

    for (let count = 0; count < 60; count++) {
      const model = saved.copy();
      changes = [];
      const play = async (tx) => {
        await new Round(tx, model, random, tally).play();
        if (random.chance(0.1)) throw ROLL_BACK;
      };
      const failure = await store.transaction(play, { caller: random.pick([system, guest]) }).catch((error) => error);
      if (failure && failure !== ROLL_BACK) throw failure;
      if (!failure) {
        for (const { id, path, previousPath } of changes) {
          expect([previousPath, path]).toEqual([pathIn(saved, id), pathIn(model, id)]);
        }
        saved = model;
      }
      if (count % 6 !== 5) continue;
      await store.read((tx) => new Round(tx, saved, random, tally).askAll(), { caller: system });
      const rows = await store.read((tx) => tx.query('SELECT node, title FROM model_titles'));
      const expected = Array.from(saved.nodes.values(), (node) => [node.id, node.title]);
      expect(new Map(rows.map((row) => [row.node, row.title]))).toEqual(new Map(expected));
    }
    await expectSoundTrash(db);
    expect(Math.min(tally.untrashed, tally.purged)).toBeGreaterThan(0);
  });
});
