import { loadWith, versions } from './testing/versions.js';

describe.each(versions)('with inversify %i', (_, load) => {
  const z = loadWith(load);
  const { Container, inject, injectable } = z.inversify;
  const { adapted, connect, getSiteManager, getUtility, withSite } = z;
  const [IDb, IMailer, ISend, IView] = ['IDb', 'IMailer', 'ISend', 'IView'].map((id) => z.defineInterface(id));

  @z.implementer(IView)
  class View {
    constructor(
      @adapted(z.Interface) readonly context: unknown,
      @inject(IDb) readonly db: unknown,
    ) {}
  }

  let root, a, b, container, bridge;
  const add = (parent, name) => parent.set(name, new z.Node()).get(name);
  const give = (site, iface, value) => bridge.forSite(site).container.bind(iface).toConstantValue(value);
  /** The database as a utility, in an adapter, and from the site's container. */
  const dbsOf = (site) => [
    getSiteManager(site).getUtility(IDb),
    getSiteManager(site).getAdapter({}, IView).db,
    bridge.forSite(site).container.get(IDb),
  ];

  beforeEach(() => {
    z.resetGlobalSiteManager();
    z.registerLocationAdapters();
    root = new z.Node();
    [a, b] = [add(root, 'a'), add(root, 'b')];
    container = new Container();
    container.bind(IDb).toConstantValue('app');
    bridge = connect(container);
    bridge.provideBinding(IDb);
    bridge.registerAdapter(View);
    give(a, IDb, 'a');
    give(b, IDb, 'b');
  });

  test("a site's registry answers for that site, whichever is current", () => {
    withSite(a, () => {
      expect(dbsOf(b)).toEqual(['b', 'b', 'b']);
      expect([...getSiteManager(b).getUtilitiesFor(IDb)]).toEqual([['', 'b']]);
      expect([z.getNextUtility(a, IDb), z.getGlobalSiteManager().getUtility(IDb)]).toEqual(['app', 'app']);
      expect([getUtility(IDb), getUtility(IDb, '', b)]).toEqual(['a', 'b']);
    });
  });

  test("what a site's binding looks up is that site's too", () => {
    bridge.bindUtility(IMailer);
    for (const site of [a, b]) getSiteManager(site).registerUtility(site.__name__, { provided: IMailer });
    container.bind(ISend).toDynamicValue((context) => [context.get(IMailer), getUtility(IMailer)]);
    bridge.provideBinding(ISend);
    withSite(a, () => {
      expect(getSiteManager(b).getUtility(ISend)).toEqual(['b', 'b']);
      expect([bridge.forSite(b).container.get(IMailer), container.get(IMailer)]).toEqual(['b', 'a']);
    });
  });

  test('a site inherits from the sites above it, wherever it is moved', async () => {
    const inner = add(a, 'inner');
    expect(dbsOf(inner)).toEqual(['a', 'a', 'a']);
    z.moveTo(inner, b);
    expect(dbsOf(inner)).toEqual(['b', 'b', 'b']);
    const own = bridge.forSite(inner).container;
    expect([own.getAll(IDb), own.getAll(IDb, { chained: true }), await own.getAsync(IDb)]).toEqual([
      ['b'],
      ['b', 'app'],
      'b',
    ]);
    z.moveTo(inner, root);
    expect(dbsOf(inner)).toEqual(['app', 'app', 'app']);
  });

  test("a site leaves its old place's bindings and activations behind, whoever made its container", () => {
    const [inner, handMade] = [add(a, 'inner'), add(a, 'handMade')];
    const ofA = bridge.forSite(a);
    give(a, IMailer, 'secret');
    container.bind(ISend).toDynamicValue(() => 'sent');
    const between = new Container({ parent: ofA.container });
    between.bind(IView).toConstantValue('between');
    const containers = [
      ofA.forSite(inner).container,
      connect(new Container({ parent: between }), z.makeSite(handMade)).container,
    ];
    const seen = () => containers.map((each) => [each.get(IDb), each.isBound(IMailer), each.get(ISend)].join());
    expect(seen()).toEqual(['a,true,sent', 'a,true,sent']);
    ofA.container.onActivation(ISend, (_context, value) => `${value} by a`);
    expect(seen()).toEqual(['a,true,sent by a', 'a,true,sent by a']);
    for (const site of [inner, handMade]) z.moveTo(site, b);
    expect(seen()).toEqual(['b,false,sent', 'b,false,sent']);
    expect([containers[1].get(IView), bridge.forSite(inner).container]).toEqual(['between', containers[0]]);
  });

  test('a binding that is added, removed or restored above a site is seen at once', () => {
    const inner = add(a, 'inner');
    const above = bridge.forSite(a).container;
    expect(dbsOf(inner)[1]).toBe('a');
    above.snapshot();
    (above.unbindSync ?? above.unbind).call(above, IDb);
    expect(dbsOf(inner)).toEqual(['app', 'app', 'app']);
    above.restore();
    expect(dbsOf(inner)).toEqual(['a', 'a', 'a']);
    give(inner, IDb, 'inner');
    expect(dbsOf(inner)).toEqual(['inner', 'inner', 'inner']);
  });

  test("a copy of a site never answers from the original's container", () => {
    bridge.forSite(a).provideBinding(IDb);
    bridge.forSite(a).registerAdapter(View);
    z.copyTo(a, root, 'c');
    const copy = root.get('c');
    expect(withSite(copy, () => [getUtility(IDb), IView({}).db])).toEqual(['app', 'app']);
    give(copy, IDb, 'c');
    expect([dbsOf(copy), dbsOf(a)].join()).toBe('c,c,c,a,a,a');
  });

  test('a class that is in use as an adapter can be registered again', () => {
    expect(dbsOf(a)[1]).toBe('a');
    bridge.forSite(a).registerAdapter(View);
    expect(dbsOf(a)[1]).toBe('a');
  });

  test('each site gets a factory of its own, and shares a singleton', () => {
    @injectable()
    class Pool {}
    container.bind(Pool).toSelf().inSingletonScope();
    container.bind(ISend).toFactory((context) => () => context.get(IDb));
    bridge.provideBinding(ISend);
    const inner = add(a, 'inner');
    bridge.forSite(inner);
    const sendOf = (site) => withSite(site, () => getUtility(ISend));
    const sends = [a, b, inner, root].map(sendOf);
    expect(sends.map((send) => send())).toEqual(['a', 'b', 'a', 'app']);
    expect([sendOf(a) === sends[0], container.get(ISend) === sends[3]]).toEqual([true, true]);
    z.moveTo(inner, b);
    expect(sends[2]()).toBe('b');
    expect(bridge.forSite(a).container.get(Pool)).toBe(container.get(Pool));
  });

  test('a site that binds one name of an interface inherits the others', () => {
    for (const name of ['bulk', 'fast']) {
      container.bind(IMailer).toConstantValue(`app ${name}`).whenNamed(name);
      bridge.provideBinding(IMailer, name);
    }
    give(a, IMailer, 'a bulk').whenNamed('bulk');
    expect(withSite(a, () => [getUtility(IMailer, 'bulk'), getUtility(IMailer, 'fast')])).toEqual([
      'a bulk',
      'app fast',
    ]);

    const ofB = bridge.forSite(b);
    ofB.registry.registerUtility('b own', { provided: IMailer, name: 'own' });
    ofB.bindUtility(IMailer, 'own');
    expect(['own', 'fast'].map((name) => ofB.container.get(IMailer, { name }))).toEqual(['b own', 'app fast']);
  });

  test.each([
    ['getNextUtility', () => z.getNextUtility(a, IMailer)],
    ['the global registry', () => z.getGlobalSiteManager().getUtility(IMailer)],
    ["the application's container", () => container.get(IMailer)],
  ])("a site's binding may wrap the application's utility, through %s", (_, next) => {
    const ofA = bridge.forSite(a);
    ofA.container.bind(IMailer).toDynamicValue(() => `logged ${next()}`);
    const wrapped = () => withSite(a, () => getUtility(IMailer));

    const other = connect(container);
    z.provideUtility('utility', { provided: IMailer });
    other.bindUtility(IMailer);
    const ofSite = ofA.provideBinding(IMailer);
    expect(wrapped()).toBe('logged utility');
    other.dispose();
    ofSite.dispose();

    container.bind(IMailer).toConstantValue('binding');
    bridge.provideBinding(IMailer);
    expect(wrapped()).toBe('logged binding');
  });

  test('a site that provides what it does not bind gets the utility above, and a true cycle is named', () => {
    z.provideUtility('utility', { provided: IMailer });
    bridge.forSite(a).provideBinding(IMailer);
    expect(getUtility(IMailer, '', a)).toBe('utility');
    bridge.bindUtility(IMailer);
    expect(getUtility(IMailer, '', a)).toBe('utility');
    bridge
      .forSite(a)
      .container.bind(IMailer)
      .toDynamicValue(() => getUtility(IMailer));
    expect(() => getUtility(IMailer, '', a)).toThrow(z.UtilityCycleError);
  });

  test("once a site's bridge is disposed of, the site has what is above it", () => {
    const old = bridge.forSite(a);
    old.dispose();
    expect(dbsOf(a)).toEqual(['app', 'app', 'app']);
    expect(old.container.get(IDb)).toBe('a');
  });
});
