import fc from 'fast-check';
import { loadWith, versions } from './testing/versions.js';

const step = fc.record({
  kind: fc.constantFrom('add', 'add', 'move', 'move', 'copy', 'load', 'remove', 'provide'),
  /** What an added node is: no site, or a site with less or more of its own. */
  role: fc.constantFrom('folder', 'plain site', 'empty container', 'own database', 'own database'),
  subject: fc.nat(99),
  target: fc.nat(99),
  current: fc.option(fc.nat(99), { freq: 4 }),
});
const MOST_NODES = 16;

describe.each(versions)('with inversify %i', (_, load) => {
  const z = loadWith(load);
  const { Container, inject } = z.inversify;
  const [IDb, IHome, ISend, IView] = ['IDb', 'IHome', 'ISend', 'IView'].map((id) => z.defineInterface(id));

  class Folder extends z.plumbing(z.Lifecycle, z.Adopt, z.Nodify, z.OdictStorage) {
    role = 'folder';
  }
  z.registerNodeType('test.Folder', Folder);

  @z.implementer(IView)
  class View {
    constructor(
      @z.adapted(Folder) readonly folder: unknown,
      @inject(IDb) readonly db: unknown,
      @inject(IHome) readonly home: unknown,
    ) {}
  }

  const upFrom = (node) => (node ? [node, ...upFrom(node.__parent__)] : []);
  const downFrom = (node) => [node, ...[...node.values()].flatMap(downFrom)];
  const sitesOver = (node) => upFrom(node).filter(({ role }) => role !== 'folder');

  /** An application in which all that a site has of its own tells which site that is. */
  function start() {
    z.resetGlobalSiteManager();
    z.registerLocationAdapters();
    const ids = new Map();
    const idOf = (node) => (node ? (ids.get(node) ?? ids.set(node, `#${ids.size}`).get(node)) : 'app');
    const heard = [];
    const listen = (registry, site) =>
      registry.registerHandler((event) => heard.push({ site, event, home: z.getUtility(IHome) }), {
        required: [z.NodeMovedEvent],
      });

    const bridge = z.connect(new Container());
    bridge.container.bind(IDb).toConstantValue('app');
    bridge.container.bind(ISend).toFactory((context) => () => context.get(IDb));
    bridge.provideBinding(IDb);
    bridge.provideBinding(ISend);
    bridge.bindUtility(IHome);
    bridge.registerAdapter(View);
    z.provideUtility('app', { provided: IHome });
    listen(bridge.registry, undefined);
    z.provideHandler(
      ({ object: site, registry }) => {
        registry.registerUtility(idOf(site), { provided: IHome });
        listen(registry, site);
        if (site.role === 'plain site') return;
        const { container } = bridge.forSite(site);
        if (site.role === 'own database') container.bind(IDb).toConstantValue(idOf(site));
      },
      { required: [z.NewLocalSiteEvent] },
    );
    return { bridge, heard, idOf };
  }

  /** Takes a step. It gives the node that changed its place, and the parents that it left and joined. */
  function take({ kind, role }, subject, target, name, bridge) {
    const parent = subject.__parent__;
    if (kind === 'add') {
      const node = Object.assign(new Folder(), { role });
      if (role !== 'folder') z.makeSite(node);
      target.set(name, node);
      return { node, places: [target] };
    }
    if (!parent) return undefined;
    if (kind === 'copy') return { node: target.get(z.copyTo(subject, target, name)), places: [target] };
    if (kind === 'load') {
      if (target.has(subject.__name__)) return undefined;
      return { node: z.deserialize(z.serialize(subject), target), places: [target] };
    }
    if (kind === 'remove') {
      parent.delete(subject.__name__);
      return { node: subject, places: [parent] };
    }
    if (kind === 'move' && !upFrom(target).includes(subject)) {
      z.moveTo(subject, target, name);
      return { node: subject, places: [parent, target] };
    }
    // What is registered by hand goes along with a copy.
    if (kind === 'provide' && subject.role === 'own database') {
      bridge.forSite(subject).provideBinding(IDb);
      bridge.forSite(subject).registerAdapter(View);
    }
    return undefined;
  }

  function checkLookups(node, { bridge, idOf }) {
    const dbOf = (place) => idOf(sitesOver(place).find(({ role }) => role === 'own database'));
    const [db, home] = [dbOf(node), idOf(sitesOver(node)[0])];
    const registry = z.getSiteManager(node);
    const view = registry.getAdapter(node, IView);
    expect([registry.getUtility(IDb), registry.getUtility(ISend)(), view.db, view.home]).toEqual([db, db, db, home]);
    expect(z.withSite(node, () => [z.getUtility(IDb), z.getUtility(IHome)])).toEqual([db, home]);
    if (node.role === 'folder') return;
    expect(z.getNextUtility(node, IDb)).toBe(dbOf(node.__parent__));
    if (node.role !== 'plain site') expect(bridge.forSite(node).container.get(IDb)).toBe(db);
  }

  function checkEvents({ node, places }, current, { heard, idOf }) {
    // Only what happens in no site at all is told to the current one.
    const sites = places.flatMap((place) => sitesOver(place).slice(0, 1));
    const origins = sites.length > 0 ? sites : [current];
    const audience = [...new Set(origins.flatMap(sitesOver)), undefined];
    const own = heard.filter(({ event }) => event.object === node);
    expect(own.map(({ site }) => idOf(site)).sort()).toEqual(audience.map(idOf).sort());
    for (const { site, home } of own) {
      const below = origins.filter((origin) => !site || sitesOver(origin).includes(site));
      expect(below.map(idOf)).toContain(home);
    }
    const allowed = [...audience, ...downFrom(node)];
    expect(heard.filter(({ site }) => !allowed.includes(site)).map(({ site }) => idOf(site))).toEqual([]);
  }

  test('after sites are moved, copied, saved and loaded, every lookup and event belongs to the right site', () => {
    fc.assert(
      fc.property(fc.array(step, { minLength: 6, maxLength: 20 }), (steps) => {
        const application = start();
        const root = new Folder();
        z.alsoProvides(root, z.IRoot);
        steps.forEach((each, index) => {
          const nodes = downFrom(root);
          if (nodes.length > MOST_NODES && ['copy', 'load'].includes(each.kind)) return;
          const pick = (number) => nodes[number % nodes.length];
          const current = each.current === null ? null : pick(each.current);
          const inCurrent = (run) => (current ? z.withSite(current, run) : run());
          application.heard.length = 0;
          inCurrent(() => {
            const currentSite = sitesOver(current)[0];
            const change = take(each, pick(each.subject), pick(each.target), `n${index}`, application.bridge);
            if (change) checkEvents(change, currentSite, application);
            for (const node of downFrom(root)) checkLookups(node, application);
          });
        });
      }),
      // Shrinking would take minutes.
      { numRuns: 25, endOnFailure: true },
    );
  });
});
