import { loadWith, versions } from './testing/versions.js';

describe.each(versions)('with inversify %i', (_, load) => {
  const z = loadWith(load);
  const { Container, inject, injectable, LazyServiceIdentifier, named, optional, tagged } = z.inversify;
  const { adapted, connect } = z;
  const [IClock, IReport, IView] = ['IClock', 'IReport', 'IView'].map((id) => z.defineInterface(id));

  class Page {}
  class News extends Page {}

  let container, bridge;

  beforeEach(() => {
    z.resetGlobalSiteManager();
    container = new Container();
    bridge = connect(container);
  });

  test('an optional request for a missing utility gives undefined, and a required one still throws', () => {
    @injectable()
    class Lenient {
      @inject(new LazyServiceIdentifier(() => IClock)) @named('utc') @optional() utc;
      constructor(@inject(IClock) @optional() readonly clock: unknown) {}
    }
    @injectable()
    class Strict {
      constructor(@inject(IClock) readonly clock: unknown) {}
    }
    class View {
      constructor(
        @adapted(Page) readonly page: unknown,
        @inject(IClock) @optional() readonly clock: unknown,
      ) {}
    }
    bridge.bindUtility(IClock);
    bridge.bindUtility(IClock, 'utc');
    bridge.registerAdapter(View, { provided: IView });
    container.bind(IReport).to(Lenient);
    container.bind(Strict).toSelf();
    container.bind('resolved').toResolvedValue((clock) => clock, [{ serviceIdentifier: IClock, optional: true }]);
    const [site, child] = [bridge.forSite({}).container, new Container({ parent: container })];
    site.bind('own').to(Lenient);
    child.bind(Lenient).toSelf();
    const clocks = () => [
      container.get(IReport).clock,
      container.get('resolved'),
      container.get(IClock, { optional: true }),
      site.get('own').clock,
      site.get(IClock, { optional: true }),
      child.get(Lenient).clock,
      IView(new Page()).clock,
    ];

    expect([...clocks(), container.get(IReport).utc]).toEqual(Array(8).fill(undefined));
    for (const each of [container, site, child]) {
      expect(() => each.get(Strict)).toThrow(z.ComponentLookupError);
      expect(() => each.get(IClock)).toThrow(z.ComponentLookupError);
    }
    z.provideUtility('clock', { provided: IClock });
    expect([...clocks(), ...container.getAll(IClock)]).toEqual(Array(8).fill('clock'));
  });

  test('a tagged request gets the binding with that tag, and else the utility', () => {
    @injectable()
    class Report {
      constructor(@inject(IClock) @tagged('speed', 'fast') readonly clock: unknown) {}
    }
    container.bind(Report).toSelf();
    z.provideUtility('utility', { provided: IClock });
    bridge.bindUtility(IClock);
    const clocks = () => [
      container.get(Report).clock,
      ...['fast', 'slow'].map((value) => container.get(IClock, { tag: { key: 'speed', value } })),
      container.get(IClock),
    ];
    expect(clocks()).toEqual(Array(4).fill('utility'));
    container.bind(IClock).toConstantValue('fast').whenTagged('speed', 'fast');
    expect(clocks()).toEqual(['fast', 'fast', 'utility', 'utility']);
  });

  test('an interface that is provided but not bound is a missing utility', () => {
    bridge.provideBinding(IClock);
    expect([z.queryUtility(IClock), [...z.getUtilitiesFor(IClock)]]).toEqual([undefined, []]);
    expect(() => z.getUtility(IClock)).toThrow(z.ComponentLookupError);
    container.bind(IClock).toDynamicValue((context) => context.get('unbound'));
    expect(() => z.queryUtility(IClock)).toThrow('No bindings found');
  });

  test('whenParentIs knows an adapter, which may also be bound as a service', () => {
    @injectable()
    class View {
      constructor(
        @adapted(Page) readonly page: unknown,
        @inject(IClock) readonly clock: unknown,
      ) {}
    }
    container.bind(IClock).toConstantValue('for views').whenParentIs(View);
    container.bind(IClock).toConstantValue('for others').whenNoParentIs(View);
    container.bind(View).toSelf();
    bridge.registerAdapter(View, { provided: IView });
    const page = new Page();
    expect({ ...IView(page) }).toEqual({ page, clock: 'for views' });
    expect([container.get(View).page, container.get(IClock)]).toEqual([undefined, 'for others']);
  });

  test("a subclass's own constructor says what it adapts", () => {
    @injectable()
    class View {
      constructor(@adapted(Page) readonly page: Page) {}
    }
    @injectable()
    class NewsView extends View {
      constructor(news: News) {
        super(news);
      }
    }
    class Inheriting extends View {}
    class Passing extends View {
      constructor(page: unknown) {
        super(page as Page);
      }
    }
    @injectable()
    class Unclear extends View {
      constructor(@inject(IClock) _clock: unknown, page: unknown) {
        super(page as Page);
      }
    }
    const requiredOf = (Class, options?) => bridge.registerAdapter(Class, { provided: IView, ...options }).required;
    expect([Inheriting, Passing, View, NewsView].map((Class) => requiredOf(Class))).toEqual([
      [Page],
      [Page],
      [Page],
      [News],
    ]);
    expect([IView(new Page()).constructor, IView(new News()).constructor]).toEqual([View, NewsView]);
    expect(requiredOf(Passing, { required: [News] })).toEqual([News]);
    expect(() => requiredOf(Unclear)).toThrow('does not say what it adapts');
  });

  test.each(['AB', 'BA'])('two bridges can be disposed of in any order: %s', (order) => {
    z.provideUtility('orig', { provided: IClock });
    const bridges = { A: connect(new Container()), B: connect(new Container()) };
    for (const [name, each] of Object.entries(bridges)) {
      each.container.bind(IClock).toConstantValue(name);
      each.provideBinding(IClock);
    }
    bridges[order[0]].dispose();
    expect(z.getUtility(IClock)).toBe(order[1]);
    bridges[order[1]].dispose();
    expect(z.getUtility(IClock)).toBe('orig');
  });
});
