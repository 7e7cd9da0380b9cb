import { versions } from './testing/versions.js';

describe.each(versions)('with inversify %i', (_, load) => {
  jest.resetModules();
  jest.doMock('inversify', load);
  const { Container, inject, injectable, named, postConstruct } = jest.requireMock('inversify');
  const { defineInterface, implementer } = jest.requireActual('adaptree/interface');
  const zc = jest.requireActual('adaptree/component');
  const { Location, locate, makeSite } = jest.requireActual('adaptree/location');
  const { adapted, connect } = jest.requireActual('adaptree/inversify');

  const [IPage, IMailer, IClock, INotifier] = ['IPage', 'IMailer', 'IClock', 'INotifier'].map((id) =>
    defineInterface(id),
  );

  @implementer(IPage)
  class Page {}

  @injectable()
  class Mailer {}

  @injectable()
  @implementer(INotifier)
  class PageNotifier {
    @inject(IMailer) spare;
    ready = false;

    constructor(
      @inject(IMailer) readonly mailer: Mailer,
      @adapted(IPage) readonly page: unknown,
    ) {}

    @postConstruct()
    start() {
      this.ready = true;
    }
  }

  const page = new Page();
  let container, bridge;

  beforeEach(() => {
    zc.resetGlobalSiteManager();
    container = new Container({ defaultScope: 'Singleton' });
    container.bind(IMailer).toConstantValue('smtp');
    bridge = connect(container);
  });

  test('utilities, named ones too, are resolved live and follow the current site', () => {
    @injectable()
    class Report {
      constructor(@inject(IClock) @named('utc') readonly clock: unknown) {}
    }
    container.bind(Report).toSelf();
    bridge.bindUtility(IClock);
    bridge.bindUtility(IClock, 'utc');
    expect(() => container.get(IClock)).toThrow(zc.ComponentLookupError);

    const site = new Location();
    makeSite(site).registerUtility('local', { provided: IClock });
    zc.provideUtility('utc', { provided: IClock, name: 'utc' });
    for (const clock of ['first', 'second']) {
      zc.provideUtility(clock, { provided: IClock });
      expect(container.get(IClock)).toBe(clock);
    }
    expect([zc.withSite(site, () => container.get(IClock)), container.get(Report).clock]).toEqual(['local', 'utc']);
  });

  test('a bridge to a registry of its own asks that one', () => {
    const registry = new zc.Components();
    registry.registerUtility('own', { provided: IClock });
    zc.provideUtility('global', { provided: IClock });
    connect(container, registry).bindUtility(IClock);
    expect(container.get(IClock)).toBe('own');
  });

  test('bindings are offered as utilities, with their scopes kept', () => {
    container.bind(IClock).to(Mailer).inSingletonScope().whenDefault();
    container.bind(IClock).to(Mailer).inTransientScope().whenNamed('fresh');
    bridge.provideBinding(IClock);
    bridge.provideBinding(IClock, 'fresh');
    expect(zc.getUtility(IClock)).toBe(container.get(IClock));
    expect(zc.getUtility(IClock, 'fresh')).not.toBe(zc.getUtility(IClock, 'fresh'));
  });

  test('a utility that each side expects from the other is a clear cycle', () => {
    bridge.bindUtility(IClock);
    bridge.provideBinding(IClock);
    expect(() => zc.getUtility(IClock)).toThrow('IClock -> the container -> IClock');
  });

  test('an adapter takes objects and services in one constructor, anew each time', () => {
    expect(bridge.registerAdapter(PageNotifier)).toMatchObject({ factory: PageNotifier, required: [IPage] });
    const notifier = INotifier(page);
    expect(notifier).toMatchObject({ mailer: 'smtp', spare: 'smtp', ready: true });
    expect([notifier.page === page, notifier.constructor, INotifier(page) === notifier]).toEqual([
      true,
      PageNotifier,
      false,
    ]);
  });

  test('a service may adapt with the same class while it is built', () => {
    const other = new Page();
    let nested = false;
    container
      .bind(IClock)
      .toDynamicValue(() => (nested ? 'inner' : ((nested = true), INotifier(other))))
      .inTransientScope();
    class Timed {
      constructor(
        @adapted(IPage) readonly page: unknown,
        @inject(IClock) readonly clock: unknown,
      ) {}
    }
    bridge.registerAdapter(Timed, { provided: INotifier });
    const outer = INotifier(page);
    expect([outer.page === page, outer.clock.page === other]).toEqual([true, true]);
  });

  test('what is adapted can come from parameter types, from @adapter or from the options', () => {
    @injectable()
    class Marked {
      constructor(
        @adapted() readonly page: Page,
        @adapted() readonly text: string,
        @inject(IMailer) readonly mailer: Mailer,
      ) {}
    }
    @injectable()
    class Unmarked {
      constructor(
        readonly page: Page,
        readonly text: string,
        @inject(IMailer) readonly mailer: Mailer,
      ) {}
    }
    const plain = () =>
      class {
        constructor(
          readonly page,
          readonly text,
          readonly mailer,
        ) {}
      };
    const [Declared, Listed] = [zc.adapter(Page, String)(plain()), plain()];
    for (const Class of [Declared, Listed]) inject(IMailer)(Class, undefined, 2);

    for (const [Class, options] of [[Marked], [Unmarked], [Declared], [Listed, { required: [Page, String] }]]) {
      expect(bridge.registerAdapter(Class, { ...options, provided: INotifier }).required).toEqual([Page, String]);
      expect({ ...zc.getMultiAdapter([page, 'text'], INotifier) }).toEqual({ page, text: 'text', mailer: 'smtp' });
    }
  });

  test("a site's child container serves that site, and those inside it", () => {
    bridge.registerAdapter(PageNotifier);
    bridge.provideBinding(IMailer);
    const [site, inner] = [new Location(), new Location()];
    locate(inner, site, 'inner');
    const child = bridge.forSite(site);
    connect(new Container(), makeSite(inner));
    child.container.bind(IMailer).toConstantValue('tenant');
    const mailers = () => [INotifier(page).mailer, zc.getUtility(IMailer)];
    expect([mailers(), zc.withSite(inner, mailers)]).toEqual([
      ['smtp', 'smtp'],
      ['tenant', 'tenant'],
    ]);
    expect(bridge.forSite(site)).toBe(child);
  });

  test('dispose undoes it all, and only that', () => {
    bridge.bindUtility(IClock);
    bridge.provideBinding(IMailer);
    bridge.registerAdapter(PageNotifier);
    const child = bridge.forSite(new Location());
    child.registerAdapter(PageNotifier);
    bridge[Symbol.dispose]();
    bridge.dispose();
    expect([container.isBound(IClock), container.get(IMailer)]).toEqual([false, 'smtp']);
    expect([zc.queryUtility(IMailer), child.registry.queryAdapter(page, INotifier)]).toEqual([undefined, undefined]);
    expect(() => child.bindUtility(IClock)).toThrow('disposed');
  });

  test('dispose puts back what the bridge replaced', () => {
    zc.provideUtility('before', { provided: IMailer });
    bridge.provideBinding(IMailer);
    expect(zc.getUtility(IMailer)).toBe('smtp');
    bridge.dispose();
    expect(zc.getUtility(IMailer)).toBe('before');
  });

  test.each([
    [() => connect({}), /must be an InversifyJS Container/],
    [() => connect(container, {}), /must be a Components/],
    [() => bridge.bindUtility(undefined), /import cycle/],
    [() => adapted(undefined), /import cycle/],
    [() => adapted()(class Untyped {}, undefined, 0), /parameter 0 of Untyped.*emitDecoratorMetadata/],
    [() => adapted(IPage)({}, 'method', 0), /parameters of a constructor/],
    [() => bridge.registerAdapter(Mailer, { provided: INotifier }), /does not say what it adapts/],
    [() => bridge.registerAdapter(PageNotifier, { required: [IPage, IPage] }), /one for each @adapted/],
  ])('a bad argument is refused (%#)', (call, message) => {
    expect(call).toThrow(message);
  });
});
