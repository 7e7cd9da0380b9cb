// Random changes and random queries. The model loads every node, and filters with `value`, `inside` and `may`.
import { ISite } from 'adaptree/component';
import { inside, makeSite } from 'adaptree/location';
import { allow, alwaysAllow, authenticated, deny, everyone, group, may, requireAlso } from 'adaptree/security';
import { requireHere, stopInheriting, system, user, view } from 'adaptree/security';
import { allOf, anyOf, namedInAcl, not } from 'adaptree/store';
import { Link } from 'adaptree/tree';
import { Article, article, changed, indexes, pinned, rank, seeAlso, tags, title, words } from '../testing/catalog.js';
import { Folder } from '../testing/content.js';
import { onEachEngine } from '../testing/engines.js';
import { edit, sharing } from '../testing/permissions.js';

const SEEDS = Number(process.env.CATALOG_SEEDS ?? 3);
const LONG = 'x'.repeat(500);
const STRINGS = ['', 'a', 'ab', 'b', 'B', '\0', '\x01', '\\', 'a\0', '\ud800', '\ud7ff', '\uffff', '😀', '\u{10ffff}'];
const TITLES = [...STRINGS, LONG, `${LONG}a`, `${LONG}b`, null];
const NUMBERS = [-Infinity, -2.5, -0, 0, 1, 2, 3, 10, 1e300];
const WORDS = ['ant', 'ante', 'anteater', 'bee', 'cat', 'cattle', 'dog'];
const PRINCIPALS = [everyone, authenticated, user('ann'), user('bob'), group('staff')];
const CALLERS = [system, system, {}, { id: 'ann' }, { id: 'bob', groups: ['staff'] }];

function generator(seed) {
  let state = seed * 7919;
  const below = (bound) => {
    state = (Math.imul(state, 1_103_515_245) + 12_345) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
  const any = (items) => items[below(items.length)];
  return { below, any, some: (most, make) => Array.from({ length: below(most + 1) }, make) };
}

function byCodePoints(a, b, most = 500) {
  const [first, second] = [a, b].map((text) => [...text].slice(0, most).map((sign) => sign.codePointAt(0)));
  const at = first.findIndex((point, index) => point !== second[index]);
  return at < 0 ? first.length - second.length : first[at] - (second[at] ?? -1);
}

const compare = (a, b) => (typeof a === 'string' ? byCodePoints(a, b) : Number(a > b) - Number(a < b));
const isSame = (a, b) => (a instanceof Date ? +a === +b : a === b);
const valuesOf = (node, field) => (node instanceof Article ? [node[field]].flat().filter((each) => each !== null) : []);

function makers({ any, below, some }) {
  const values = {
    title: () => any(TITLES.slice(0, -1)),
    tags: () => any(TITLES.slice(0, -1)),
    rank: () => any(NUMBERS),
    changed: () => new Date(below(200) * 1e10 - 1e11),
    isPinned: () => below(2) === 0,
  };
  const orNone = (make) => (below(4) === 0 ? null : make());
  const fields = () => ({
    title: any(TITLES),
    tags: some(3, values.tags),
    rank: orNone(values.rank),
    changed: orNone(values.changed),
    isPinned: orNone(values.isPinned),
    body: some(4, () => any(WORDS)).join(' '),
  });
  const entry = () =>
    any([
      () => allow(any(PRINCIPALS), view),
      () => allow(any(PRINCIPALS), view, edit),
      () => allow(any(PRINCIPALS), edit),
      () => deny(any(PRINCIPALS), any([view, edit])),
      () => alwaysAllow(any(PRINCIPALS.slice(2)), view),
      () => stopInheriting(),
      () => any([requireAlso, requireHere])(view, edit),
    ])();
  const node = () => {
    const made = below(4) === 0 ? new Folder() : article(fields());
    if (below(10) === 0) sharing.set(made, some(3, entry));
    return made;
  };
  let serial = 0;
  return { values, fields, entry, node, name: () => `${any(STRINGS)}${serial++}` };
}

function nodesBelow(top) {
  const nodes = [top];
  for (const node of nodes) nodes.push(...node.values());
  return nodes;
}

function firstTree(random, make, size) {
  const nodes = [new Folder()];
  sharing.set(nodes[0], [allow(random.any(PRINCIPALS), view, edit)]);
  while (nodes.length < size) {
    const parent = nodes[random.below(random.any([2, 12, nodes.length])) % nodes.length];
    nodes.push(make.node());
    parent.set(make.name(), nodes.at(-1));
  }
  return nodes[0];
}

/** It loads no more than the change needs. */
async function change(tx, { any, below, some }, make, paths) {
  const [node, other] = [await tx.queryTraverse(any(paths)), await tx.queryTraverse(any(paths))];
  if (!node || !other) return;
  const kind = below(12);
  if (kind < 3 && node instanceof Article)
    Object.assign(node, Object.fromEntries([any(Object.entries(make.fields()))]));
  if (kind === 3 && node instanceof Article) node.tags.push(make.values.tags());
  if (kind === 4 && node instanceof Article) node.seeAlso = new Link(other);
  if (kind === 5) node.set(make.name(), make.node().set(make.name(), make.node()));
  if (kind === 6) sharing.set(node, some(3, make.entry));
  if (kind === 7 && !inside(other, node)) await tx.moveTo(node, other, make.name());
  if (node === tx.root || node.parent === tx.root) return;
  if (kind === 8) await tx.copyTo(node, other, make.name());
  if (kind === 9) await tx.remove(node);
  if (kind === 10 && !ISite.providedBy(node)) makeSite(node);
  if (kind === 11) await tx.placeBefore(node, (await tx.children(node.parent, { limit: 1 }))[0][1]);
}

const FIELDS = new Map([
  [title, 'title'],
  [tags, 'tags'],
  [rank, 'rank'],
  [changed, 'changed'],
  [pinned, 'isPinned'],
]);

/** Gives a condition, and the model's test for it. */
function condition(random, make, targets, depth = 0) {
  const { any, below, some } = random;
  const [index, field] = any([...FIELDS]);
  const [value, second] = [make.values[field](), make.values[field]()];
  const holds = (test) => (node) => valuesOf(node, field).some(test);
  const kind = below(depth > 1 ? 8 : 11);
  if (kind === 0) return [index.exists(), holds(() => true)];
  if (kind === 1) return [index.isOneOf([value, second]), holds((each) => isSame(each, value) || isSame(each, second))];
  if (kind < 4 && index.above) {
    const [call, signs] = any(Object.entries({ above: [1], atLeast: [0, 1], below: [-1], atMost: [-1, 0] }));
    return [index[call](value), holds((each) => signs.includes(Math.sign(compare(each, value))))];
  }
  if (kind === 4 && index.startsWith) {
    return [index.startsWith(value), holds((each) => byCodePoints(each, value, [...value].length) === 0)];
  }
  if (kind === 5) {
    const typed = [...some(1, () => any(WORDS)), any(WORDS).slice(0, 3 + below(3))];
    const hasWord = (node, word, at) =>
      valuesOf(node, 'body')[0]
        ?.split(' ')
        .some((each) => (at === typed.length - 1 ? each.startsWith(word) : each === word));
    return [words.matches(typed.join(' ')), (node) => typed.every((word, at) => hasWord(node, word, at))];
  }
  if (kind === 6 && below(2) === 0) {
    const principal = any(PRINCIPALS);
    const isNamed = (entry) => JSON.stringify(entry.principal) === JSON.stringify(principal);
    return [namedInAcl(principal), (node) => sharing.get(node).some(isNamed)];
  }
  if (kind === 6) return [seeAlso.isOneOf(targets), (node) => targets.includes(node.seeAlso?.target)];
  if (kind < 8) return [index.is(value), holds((each) => isSame(each, value))];
  const parts = [0, ...some(2, () => 0)].map(() => condition(random, make, targets, depth + 1));
  const conditions = parts.map(([part]) => part);
  if (kind === 8) return [not(conditions[0]), (node) => !parts[0][1](node)];
  if (kind === 9) return [anyOf(...conditions), (node) => parts.some(([, test]) => test(node))];
  return [allOf(...conditions), (node) => parts.every(([, test]) => test(node))];
}

/** Gives an order, and the model's comparison for it. */
function ordering({ any, below }, isOfChildren) {
  if (isOfChildren && below(4) === 0) return ['name', (a, b) => byCodePoints(a.name, b.name)];
  const positionOf = (node) => [...node.parent.keys()].indexOf(node.name);
  if (isOfChildren && below(3) === 0) return ['position', (a, b) => positionOf(a) - positionOf(b)];
  const [index, field] = any([...FIELDS].filter(([each]) => each !== tags));
  const sign = any([1, -1]);
  const comparison = (a, b) => {
    const [[first], [second]] = [valuesOf(a, field), valuesOf(b, field)];
    if (first === undefined || second === undefined) return Number(first === undefined) - Number(second === undefined);
    return sign * compare(first, second);
  };
  return [sign > 0 ? index.ascending : index.descending, comparison];
}

/** Asks the store, and gives a function that asks the model, once all is loaded. */
async function ask(tx, caller, random, make, paths) {
  const { any, below, some } = random;
  const all = tx.unrestricted;
  const path = below(3) === 0 ? [] : any(paths.slice(0, any([4, 20, paths.length])));
  const isOfChildren = below(3) === 0;
  const targets = (await Promise.all(some(4, () => all.queryTraverse(any(paths))))).filter(Boolean);
  const conditions = some(2, () => condition(random, make, targets));
  const orders = some(2, () => ordering(random, isOfChildren));
  const query = {
    [isOfChildren ? 'parent' : 'within']: path,
    where: conditions.map(([where]) => where),
    orderBy: orders.map(([orderBy]) => orderBy),
    ...(below(3) === 0 && { as: any([Article, Folder]) }),
    ...(below(4) === 0 && { permission: edit }),
  };
  const limit = any([1, 2, 5, 20, 100]);
  const answer = { ids: [], count: await tx.countOf(query), counts: [...(await tx.countBy(tags, query))] };
  let after;
  for (let page = 0; page < 4 && (page === 0 || after); page++) {
    const { items, next } = await tx.find({ ...query, limit, after });
    answer.ids.push(...items.map((node) => tx.idOf(node)));
    after = next;
  }

  return async (nodes) => {
    const top = await all.queryTraverse(path);
    const matches = nodes
      .filter((node) => top && (isOfChildren ? node.parent === top : inside(node, top)))
      .filter((node) => node instanceof (query.as ?? Folder) && conditions.every(([, test]) => test(node)))
      .filter((node) => may(caller, view, node) && may(caller, query.permission ?? view, node))
      .sort((a, b) => orders.map(([, by]) => by(a, b)).find(Boolean) ?? byCodePoints(tx.idOf(a), tx.idOf(b)));
    const counts = new Map();
    for (const node of matches)
      for (const tag of new Set(valuesOf(node, 'tags'))) counts.set(tag, (counts.get(tag) ?? 0) + 1);
    expect({ ...answer, hasMore: after !== undefined }).toEqual({
      ids: matches.slice(0, 4 * limit).map((node) => tx.idOf(node)),
      hasMore: matches.length > 4 * limit,
      count: matches.length,
      counts: [...counts].sort((a, b) => b[1] - a[1] || byCodePoints(a[0], b[0], Infinity)),
    });
  };
}

onEachEngine(({ create }) => {
  const seeds = Array.from({ length: SEEDS }, (_, at) => at + 1);
  test.each(seeds)(
    'every answer is that of loading everything and filtering, with the seed %i',
    async (seed) => {
      const random = generator(seed);
      const make = makers(random);
      const db = create();
      // The large trees are for the ways that win only among many nodes.
      const store = await db.open({ indexes, root: () => firstTree(random, make, [1200, 40, 300][seed % 3]) });
      const unaware = await db.open();
      let paths = [[]];

      const changeSome = async (tx) => {
        for (let count = random.below(8); count > 0; count--) await change(tx.unrestricted, random, make, paths);
      };
      const askAndCompare = async (tx, caller) => {
        const comparisons = [];
        for (let count = 0; count < 5; count++) comparisons.push(await ask(tx, caller, random, make, paths));
        const nodes = nodesBelow(await tx.unrestricted.load(tx.root, { depth: Infinity }));
        for (const comparison of comparisons) await comparison(nodes);
        paths = nodes.map((node) => node.path.slice(1));
      };

      for (let round = 0; round < 8; round++) {
        const options = { caller: random.any(CALLERS), timeout: Infinity };
        await random.any([store, unaware]).transaction(changeSome, options);
        await store.read((tx) => askAndCompare(tx, options.caller), options);
        await store.transaction(async (tx) => {
          await changeSome(tx);
          await tx.countOf({ within: '/', where: tags.exists() });
          await changeSome(tx);
          await askAndCompare(tx, options.caller);
        }, options);
      }
    },
    120_000,
  );
});
