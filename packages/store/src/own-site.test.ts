import { Components, definePlugin, getUtility, withSite } from 'adaptree/component';
import { defineInterface } from 'adaptree/interface';
import { getPath, makeSite } from 'adaptree/location';
import { Choice, TextLine, withFieldProperties } from 'adaptree/schema';
import { onCommit, transactionOf } from 'adaptree/store';
import {
  ChildFactory,
  defineAnnotation,
  INodeAddedEvent,
  plumbing,
  registerNodeType,
  registerValueType,
} from 'adaptree/tree';
import fc from 'fast-check';
import { Folder, folder, site } from './testing/content.js';
import { onEachEngine } from './testing/engines.js';

const IName = defineInterface('own.IName');
const currentName = () => getUtility(IName).name;
const register = (registry, name) => void registry.registerUtility({ name }, { provided: IName });
const plugins = ({ name }) => [definePlugin('name', (registry) => register(registry, name))];

function storeRegistry() {
  const registry = new Components();
  register(registry, 'store');
  return registry;
}

/** What each piece of code has seen since the last look, unless the test itself has run it. */
let sightings = [];
let isTestAtWork = false;
function see(piece, node) {
  if (!isTestAtWork) sightings.push({ piece, node, seen: currentName() });
}
function byTheTest(fn) {
  isTestAtWork = true;
  try {
    return fn();
  } finally {
    isTestAtWork = false;
  }
}

class Stamp {
  seen = isTestAtWork ? 'test' : currentName();
}
registerValueType('own.Stamp', Stamp, { write: () => '', read: () => new Stamp() });
const stamps = defineAnnotation('own.stamps', () => new Stamp());

const ISpy = defineInterface('own.ISpy', {
  members: {
    owner: new TextLine({ defaultFactory: currentName }),
  },
});

function defineSpy(version) {
  class Spy extends withFieldProperties(Folder, ISpy) {
    constructor() {
      super();
      see('constructor', this);
    }

    set label(_) {
      see('setter');
    }
  }
  const migrate = (fields) => (see('migrate'), { ...fields, label: 'migrated' });
  registerNodeType('own.Spy', Spy, { replace: true, ...(version > 1 ? { version, migrate } : {}) });
  return Spy;
}

const FOLDERS = ['/plain', '/acme', '/acme/docs', '/acme/docs/team', '/acme/docs/team/notes', '/beta', '/beta/docs'];
const SITES = ['acme', 'team', 'beta'];
const siteOnPath = (path) => path.split('/').findLast((name) => SITES.includes(name)) ?? 'store';

function tenants() {
  const team = site({ notes: folder() });
  return folder({ plain: folder(), acme: site({ docs: folder({ team }) }), beta: site({ docs: folder() }) });
}

const anyFolder = fc.constantFrom(...FOLDERS);
const anyStep = fc.record({
  action: fc.constantFrom('add', 'add', 'edit', 'load', 'loadById', 'move', 'moveBoxFirst', 'remove'),
  target: anyFolder,
  /** The site that the request is in, which is not the node's. */
  request: anyFolder,
  pick: fc.nat(),
  migrates: fc.boolean(),
});

onEachEngine(({ create, open }) => {
  test("every piece of code that the store runs for a node sees that node's site", async () => {
    const registry = storeRegistry();
    const store = await open(tenants, { registry, plugins });
    let version = 1;
    let Spy = defineSpy(version);
    const spies = [];
    const pieces = new Set();
    let serial = 0;

    const isSpy = (node) => ISpy.providedBy(node) || node instanceof Spy;
    registry.registerHandler(
      (node) => {
        if (!isSpy(node) || isTestAtWork) return;
        see('event handler');
        transactionOf(node).beforeCommit(() => see('beforeCommit'));
        transactionOf(node).afterCommit(() => see('afterCommit'));
      },
      { required: [Folder, INodeAddedEvent] },
    );
    onCommit(registry, Folder, async (node, { tx }) => {
      if (!isSpy(node)) return;
      see('onCommit');
      await tx.query('SELECT 1');
      see('onCommit');
      tx.afterCommit(() => see('afterCommit'));
    });

    function expectAllSaw(path) {
      const expected = siteOnPath(path);
      expect(sightings.filter(({ seen }) => seen !== expected).map(({ piece, seen }) => [path, piece, seen])).toEqual(
        [],
      );
      for (const { piece } of sightings.splice(0)) pieces.add(piece);
    }

    /** Each spy is alone in a box, so that a step runs the code of one spy. */
    async function perform(tx, { action, target, pick }) {
      if (action === 'add' || spies.length === 0) {
        const node = byTheTest(() => new Spy());
        byTheTest(() => stamps.get(node));
        const box = byTheTest(() => folder({ spy: node }));
        (await tx.traverse(target)).set(`box-${serial++}`, box);
        const spy = { id: tx.idOf(node), path: getPath(node), owner: siteOnPath(target) };
        spies.push(spy);
        return spy;
      }
      const spy = spies[pick % spies.length];
      if (action === 'moveBoxFirst') {
        const box = await tx.traverse(spy.path.replace(/\/spy$/, ''));
        await tx.moveTo(box, await tx.traverse(target));
        spy.path = `${getPath(box)}/spy`;
      }
      const node = action === 'loadById' ? await tx.byId(spy.id) : await tx.traverse(spy.path);
      expect([node.owner, stamps.get(node).seen]).toEqual([spy.owner, siteOnPath(spy.path)]);
      expectAllSaw(spy.path);
      if (action === 'edit') node.title += '!';
      if (action === 'remove') {
        spies.splice(spies.indexOf(spy), 1);
        await tx.remove(node);
      }
      if (action === 'move') {
        const box = folder();
        (await tx.traverse(target)).set(`box-${serial++}`, box);
        await tx.moveTo(node, box);
        spy.path = getPath(node);
      }
      return spy;
    }

    const property = fc.asyncProperty(anyStep, async (step) => {
      if (step.migrates) Spy = defineSpy(++version);
      sightings = [];
      const { path } = await store.transaction(async (tx) => {
        const request = await tx.traverse(step.request);
        return withSite(request, () => perform(tx, step));
      });
      expectAllSaw(path);
    });
    await fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: 80, endOnFailure: true });
    const all = ['afterCommit', 'beforeCommit', 'constructor', 'event handler', 'migrate', 'onCommit', 'setter'];
    expect([...pieces].sort()).toEqual(all);
  });

  test('a plain field that becomes a Choice is checked against the values of its site', async () => {
    class Plain extends Folder {
      theme = 'acme';
    }
    registerNodeType('own.Themed', Plain, { replace: true });
    const db = create();
    const options = { registry: storeRegistry(), plugins };
    await db.open({ ...options, root: () => folder({ acme: site({ themed: new Plain() }) }) });

    const theme = new Choice({ source: () => [currentName()] });
    const IThemed = defineInterface('own.IThemed', { members: { theme } });
    registerNodeType('own.Themed', class extends withFieldProperties(Folder, IThemed) {}, { replace: true });
    const store = await db.open(options);
    expect(await store.read(async (tx) => (await tx.traverse('/acme/themed')).theme)).toBe('acme');
  });

  test('the constructor of a site runs in the site above, also for the copy that its plugins get', async () => {
    const Spy = defineSpy(1);
    const team = byTheTest(() => Object.assign(new Spy(), { owner: 'nobody' }));
    makeSite(team);
    const store = await open(() => folder({ acme: site({ team }) }), { registry: storeRegistry(), plugins });
    sightings = [];
    await store.read((tx) => tx.traverse('/acme/team'));
    expect(sightings.length).toBeGreaterThanOrEqual(2);
    expect(new Set(sightings.map(({ seen }) => seen))).toEqual(new Set(['acme']));
  });

  test("a new node's factories, and the copy of a former state, run in its site", async () => {
    class Made extends plumbing(ChildFactory, Folder) {
      get factories() {
        return { inbox: () => Object.assign(new Folder(), { title: currentName() }) };
      }
    }
    registerNodeType('own.Made', Made, { replace: true });
    const Spy = defineSpy(1);
    const store = await open(tenants, { registry: storeRegistry(), plugins });
    await store.transaction(async (tx) => {
      (await tx.traverse('/acme')).update({ made: new Made(), spy: byTheTest(() => new Spy()) });
    });
    await store.transaction(async (tx) => {
      expect((await tx.traverse('/acme/made/inbox')).title).toBe('acme');
      await tx.moveTo(await tx.traverse('/acme/spy'), await tx.traverse('/beta'));
      const [change] = tx.changes();
      sightings = [];
      const { previous } = change;
      expect(sightings.find(({ node }) => node === previous).seen).toBe('acme');
    });
  });
});
