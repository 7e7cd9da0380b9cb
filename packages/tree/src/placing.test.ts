import { getSiteManager, provideHandler, resetGlobalSiteManager } from 'adaptree/component';
import { alsoProvides, defineInterface } from 'adaptree/interface';
import { getPath, IRoot, LocationProxy, makeSite, NewLocalSiteEvent } from 'adaptree/location';
import {
  Alias,
  copyAllTo,
  copyTo,
  defineBehavior,
  deserialize,
  Lifecycle,
  moveTo,
  NameTakenError,
  Node,
} from 'adaptree/tree';
import { NodeAddedEvent, OrderedNode, plumbing, PrefixAliaser, rename, serialize } from 'adaptree/tree';
import { Element } from 'adaptree/tree/dom';
import { Item } from 'adaptree/tree/observing';
import { expectSame, grow } from './testing/helpers.js';

class Page extends plumbing(Lifecycle, Node)<Page> {
  next: Page | undefined;
}

function asRoot<T extends object>(node: T): T {
  alsoProvides(node, IRoot);
  return node;
}

beforeEach(() => resetGlobalSiteManager());

describe('reserved names', () => {
  test.each(['__draft__', '__attrs__'])('rename, insertFirst and deserialize refuse %s', (name) => {
    const folder = new Node();
    const [page] = grow(folder, 'page');
    expect(() => rename(page!, name)).toThrow(NameTakenError);
    expect(() => folder.insertFirst(new Node(name))).toThrow('reserves the name');
    expect(() => deserialize(serialize(new Node(name)), folder)).toThrow('reserves the name');
    expect([[...folder.keys()], folder.nodespaces.size]).toEqual([['page'], 0]);
  });

  test.each(['__tests__', '__attrs__', '__a.b__'])('moveTo and copyTo give %s a number', (name) => {
    const folder = new Node();
    const names = [moveTo(new Node(name), folder), copyTo(new Node(name), folder)];
    expect([names, [...folder.keys()], folder.attrs.size]).toEqual([[`${name}-2`, `${name}-3`], names, 0]);
    expect(moveTo(new Node(name), new OrderedNode())).toBe(name);
  });

  test('also where an aliaser or a behavior makes the name a reserved one', () => {
    const aliased = Object.assign(new (plumbing(Alias, Node))(), { aliaser: new PrefixAliaser('p') });
    expect(moveTo(new Node('p__x__'), aliased)).toBe('p__x__-2');

    const Trimming = defineBehavior(
      'Trimming',
      {},
      (Base) =>
        class extends Base {
          override set(key: string, child: unknown): this {
            return super.set(key.trim(), child);
          }
        },
    );
    const folder = new (plumbing(Trimming, Node))();
    expect(() => moveTo(new Node(' __attrs__ '), folder)).toThrow(NameTakenError);
    expect(folder.nodespaces.size).toBe(0);
  });

  test('a nodespace can get another name, but not that of the attributes', () => {
    const folder = new Node();
    const [space] = grow(folder, '__a__');
    expect(() => rename(space!, '__attrs__')).toThrow(NameTakenError);
    expect([moveTo(space!, folder), rename(space!, '__b__'), rename(space!, 'listed')]).toEqual([
      '__a__',
      '__b__',
      'listed',
    ]);
  });
});

describe('a root that gets a parent', () => {
  test.each<[string, (site: Node, top: Node) => unknown]>([
    ['set', (site, top) => top.set('site', site)],
    ['moveTo', (site, top) => moveTo(site, top)],
    ['insertFirst', (site, top) => top.insertFirst(site)],
    ['deserialize', (site, top) => deserialize(serialize(site), top)],
  ])('is no root after %s', (_, place) => {
    const [top, site] = [asRoot(new Node()), asRoot(new Node('site'))];
    grow(site, 'page');
    place(site, top);
    expect(getPath(top.getOrThrow('site').get('page'))).toBe('/site/page');
  });

  test('in the other styles too, and with an interface that extends IRoot', () => {
    const [IApp, IOther] = [defineInterface('test.IApp', { extends: [IRoot] }), defineInterface('test.IOther')];
    const [element, item, app] = [asRoot(new Element('p')), asRoot(new Item()), new Node()];
    alsoProvides(app, IApp, IOther);
    new Element('div').appendChild(element);
    new Item().addItems(item);
    new Node().set('app', app);
    expect([...[element, item, app].map(IRoot.providedBy), IOther.providedBy(app)]).toEqual([
      false,
      false,
      false,
      true,
    ]);
  });

  test('stays one if the change is refused, if it is only renamed, and behind a LocationProxy', () => {
    const [top, refused, proxied] = [new Node(), asRoot(new Node()), asRoot(new Node())];
    expect(() => top.update({ refused, top })).toThrow('itself');
    const nested = asRoot(grow(top, 'nested')[0]!);
    rename(nested, 'renamed');
    top.set('mount', new LocationProxy(proxied));
    expect([refused, nested, proxied].map(IRoot.providedBy)).toEqual([true, true, true]);
  });
});

describe('copyTo of a site', () => {
  const IDatabase = defineInterface<string>('test.IDatabase');
  const ITheme = defineInterface<string>('test.ITheme');
  let root: Page, acme: Page, log: string[];
  const utilitiesOf = (site: unknown) => [IDatabase, ITheme].map((iface) => getSiteManager(site).getUtility(iface));
  beforeEach(() => {
    log = [];
    provideHandler(
      ({ object, registry }) => {
        log.push(`site ${getPath(object)}`);
        if ((object as Page).name === 'broken') throw new Error('no database');
        registry.registerUtilityFactory(() => `db of ${(object as Page).name}`, { provided: IDatabase });
        registry.registerUtility('plain', { provided: ITheme });
      },
      { required: [NewLocalSiteEvent] },
    );
    root = asRoot(new Page());
    acme = grow(root, 'acme')[0]!;
    makeSite(acme).registerUtility('dark', { provided: ITheme });
    makeSite(grow(acme, 'shop')[0]!);
    provideHandler((event) => log.push(`added ${event.newName}`), { required: [NodeAddedEvent] });
    log.length = 0;
  });

  test('sets the copy up in its place, before it is heard of, and what was registered by hand still wins', () => {
    expect(utilitiesOf(acme)).toEqual(['db of acme', 'dark']);
    copyTo(acme, root, 'globex');
    expect(log).toEqual(['site /globex', 'site /globex/shop', 'added globex']);
    expect([utilitiesOf(root.get('globex')), utilitiesOf(acme)]).toEqual([
      ['db of globex', 'dark'],
      ['db of acme', 'dark'],
    ]);
  });

  test('leaves nothing behind if a handler fails', () => {
    expect(() => copyTo(acme, root, 'broken')).toThrow('no database');
    expect([[...root.keys()], log]).toEqual([['acme'], ['site /broken']]);
  });

  test('copyAllTo announces each site once, when all copies are in place', () => {
    const [page] = grow(root, 'page');
    log.length = 0;
    copyAllTo([acme.getOrThrow('shop'), acme, page!], root);
    expect(log).toEqual(['site /acme-2', 'site /acme-2/shop', 'added acme-2', 'added page-2']);
    expect(utilitiesOf(root.get('acme-2'))).toEqual(['db of acme-2', 'dark']);
  });
});

describe('copyAllTo', () => {
  test('references among the nodes lead to the copies, and others are shared', () => {
    const [source, target] = [new Page(), new Page()];
    const [a, b, outside] = grow(source, 'a', 'b', 'outside') as [Page, Page, Page];
    [a.next, b.next] = [b, outside];
    grow(target, 'a');
    expect(copyAllTo(new Set([a, b]), target)).toEqual(['a-2', 'b']);
    expectSame([target.get('a-2')!.next, target.get('b')!.next, source.size], [target.get('b'), outside, 3]);
  });

  test('a node inside another or given twice is stored once, and namesakes are numbered', () => {
    const [source, target] = [new Page(), new Page()];
    const [a, other] = grow(source, 'a', 'other') as [Page, Page];
    const [deep] = grow(grow(a, 'middle')[0]!, 'deep');
    const [namesake] = grow(other, 'a');
    namesake!.next = deep;
    expect(copyAllTo([deep!, a, a, namesake!], target)).toEqual(['a', 'a-2']);
    expect(target.get('a-2')!.next!.path).toEqual([null, 'a', 'middle', 'deep']);
    expect(copyAllTo([], target)).toEqual([]);
  });

  test('the target may be inside the selection', () => {
    const [a] = grow(new Page(), 'a');
    const [target] = grow(a!, 'target');
    copyAllTo([a!], target!);
    expect(a!.treeRepr()).toBe('Page: a\n  Page: target\n    Page: a\n      Page: target\n');
  });

  test('it is all or nothing, and names what is wrong', () => {
    const target = Object.assign(new Page(), { childConstraints: [Page] });
    const heard = jest.fn();
    provideHandler(heard, { required: [NodeAddedEvent] });
    const [good, uncopyable] = [new Page('good'), new Page('bad')];
    uncopyable.attrs.set('job', Promise.resolve());
    expect(() => copyAllTo([good, new Node('plain')], target)).toThrow('takes only Page');
    expect(() => copyAllTo([good, uncopyable], target)).toThrow(/Could not copy .*\.job/);
    expect(() => copyAllTo([good, new Page()], target)).toThrow('must be named');
    expect(() => copyAllTo([good, 5 as never], target)).toThrow('nodes[1]');
    expect(() => copyAllTo(good as never, target)).toThrow('a list of nodes');
    expect([target.size, target.index.size, heard.mock.calls]).toEqual([0, 1, []]);
  });
});

test('a child from a second installed copy is refused with that reason', () => {
  const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
  jest.isolateModules(() => {
    const { Node: OtherNode } = jest.requireActual<{ Node: typeof Node }>('adaptree/tree');
    expect(() => new Node().set('child', new OtherNode())).toThrow(/takes only INode\.\s.*npm ls adaptree/s);
  });
  warn.mockRestore();
});
