import { inspect } from 'node:util';
import * as zi from 'adaptree/interface';
import { attribute, defineInterface, Interface, Invalid, method, MultipleInvalid } from 'adaptree/interface';
import { thrownBy } from '../../../../test/support/thrown.js';

const IBase = defineInterface('app.IBase', { members: { title: attribute('A title') }, tags: { a: 1, b: 1 } });
const IPage = defineInterface('app.content.IPage', {
  extends: [IBase],
  doc: 'A page',
  members: { render: method() },
  tags: { b: 2 },
});

describe('defining', () => {
  test('an interface knows its id, name, doc and bases', () => {
    expect([IPage.id, IPage.name, IPage.doc, IPage.__doc__]).toEqual([
      'app.content.IPage',
      'IPage',
      'A page',
      'A page',
    ]);
    expect([IPage.bases, IBase.bases, Interface.bases]).toEqual([[IBase], [Interface], []]);
    expect([`${IPage}`, inspect(IPage)]).toEqual(['app.content.IPage', '[Interface app.content.IPage]']);
    expect([IPage, class {}, {}, undefined].map(zi.isInterface)).toEqual([true, false, false, false]);
  });

  test('extends is strict and isOrExtends is not', () => {
    expect([IBase, Interface, IPage].map((each) => IPage.extends(each))).toEqual([true, true, false]);
    expect([IPage.isOrExtends(IPage), IBase.isOrExtends(IPage)]).toEqual([true, false]);
  });

  test('two with one id are two interfaces', () => {
    const [first, second, object] = [defineInterface('app.ISame'), defineInterface('app.ISame'), {}];
    zi.directlyProvides(object, first);
    expect([first.providedBy(object), second.providedBy(object)]).toEqual([true, false]);
  });

  test('members are listed and found, inherited ones too', () => {
    expect([IPage.names(), IPage.names({ all: true })]).toEqual([['render'], ['title', 'render']]);
    expect(IPage.get('title')).toMatchObject({ __name__: 'title', doc: 'A title', interface: IBase });
    expect(['constructor', '__proto__', 'other'].map((name) => IPage.get(name))).toEqual(Array(3).fill(undefined));
  });

  test('one member object can serve under several names', () => {
    const shared = attribute();
    zi.alsoProvides(shared, IBase);
    const IPair = defineInterface('app.IPair', { members: { left: shared, ['__proto__']: shared } });
    expect(IPair.names().map((name) => IPair.get(name).__name__)).toEqual(['left', '__proto__']);
    expect(IBase.providedBy(IPair.get('__proto__'))).toBe(true);
    expect(defineInterface('app.IAgain', { members: { left: shared } }).get('left')).toBe(shared);
  });

  test('tagged values are inherited', () => {
    const IChild = defineInterface('app.IChild', { extends: [IPage] });
    IChild.setTaggedValue('c', undefined);
    expect(['a', 'b', 'c'].map((tag) => IChild.getTaggedValue(tag))).toEqual([1, 2, undefined]);
    expect(IChild.getTaggedValueTags().sort()).toEqual(['a', 'b', 'c']);
    expect(IChild.queryTaggedValue('constructor')).toBeUndefined();
    expect(() => IPage.getTaggedValue('c')).toThrow('one that IPage has');
  });

  test('a chain of 20,000 interfaces works', () => {
    let last: Interface = IBase;
    for (let i = 0; i < 20_000; i++) last = defineInterface(`I${i}`, { extends: [last] });
    expect(last.extends(IBase)).toBe(true);
  });
});

describe('invariants', () => {
  const failing = (message) => () => {
    throw new Invalid(message);
  };

  test('one runs once in a diamond', () => {
    const seen = [];
    const top = defineInterface('ITop', { invariants: [(object) => seen.push(object)] });
    const sides = ['ILeft', 'IRight'].map((id) => defineInterface(id, { extends: [top] }));
    defineInterface('IBottom', { extends: sides }).validateInvariants('x');
    expect(seen).toEqual(['x']);
  });

  test('the first failure is thrown, or all are collected', () => {
    const base = defineInterface('IBase', { invariants: [failing('inherited')] });
    const iface = defineInterface('IOwn', { extends: [base], invariants: [failing('own')] });
    expect(thrownBy(() => iface.validateInvariants({})).message).toBe('own');

    const errors = [];
    expect(thrownBy(() => iface.validateInvariants({}, errors))).toBeInstanceOf(MultipleInvalid);
    expect(errors.map(({ message }) => message)).toEqual(['own', 'inherited']);
  });

  test('another kind of error passes through', () => {
    const iface = defineInterface('IBuggy', { invariants: [() => JSON.parse('')] });
    expect(thrownBy(() => iface.validateInvariants({}, [])).name).toBe('SyntaxError');
  });
});

describe('adapting', () => {
  afterEach(() => zi.adapterHooks.splice(0));

  test('tries conform, then the object, then the hooks in order', () => {
    zi.adapterHooks.push(
      () => null,
      (iface, object) => [iface, object],
      () => 'too late',
    );
    const provider = {};
    const conformer = { [zi.conform]: (iface) => (iface === IPage ? 'conformed' : undefined) };
    for (const each of [provider, conformer]) zi.directlyProvides(each, IPage);

    expect(IPage(conformer)).toBe('conformed');
    expect(IBase(conformer)).toBe(conformer);
    expect(IPage(provider)).toBe(provider);
    expect([1, 2].map(IPage)).toEqual([
      [IPage, 1],
      [IPage, 2],
    ]);
  });

  test('a failure names the object and the interface', () => {
    class Folder {}
    const folder = new Folder();
    const error = thrownBy(() => IPage(folder));
    expect(error).toBeInstanceOf(TypeError);
    expect(error).toMatchObject({ name: 'AdaptationError', code: 'ERR_ADAPTATION', object: folder, iface: IPage });
    expect(error.message).toMatch(/^Could not adapt Folder to IPage: no adapter is registered/);
    expect([folder, null, undefined].map(IPage.query)).toEqual([undefined, undefined, undefined]);
  });

  test.each([[Object.create(null)], [Symbol('s')], ['x'.repeat(1e6)], [1n], [() => {}]])(
    'any value fits in the message (%#)',
    (value) => expect(thrownBy(() => IPage(value)).message).toMatch(/^Could not adapt .{1,210} to IPage/),
  );

  test('every value is its own Interface', () => {
    expect([undefined, null, 0].map(Interface)).toEqual([undefined, null, 0]);
  });

  test("errors from users' code pass through", () => {
    const error = new RangeError('mine');
    const object = {
      [zi.conform]() {
        throw error;
      },
    };
    expect(thrownBy(() => IPage.query(object))).toBe(error);
  });
});

describe('bad arguments', () => {
  test.each([
    [() => defineInterface('I', { extends: [IBase, undefined] }), /extends\[1] must be an interface.*import cycle/],
    [() => defineInterface('I', { extends: IBase }), /extends must be an array/],
    [() => defineInterface('I', { members: { a: 'text' } }), /members.a must be an attribute/],
    [() => defineInterface('I', { invariants: [1] }), /an invariant must be/],
    [() => defineInterface('I', { extend: [IBase] }), /such as { extends, .* but has "extend"/],
    [() => defineInterface('I', [IBase]), /options must be an object such as/],
    [() => defineInterface(5), /id must be a string, but is 5/],
    [() => defineInterface(''), /id must be a dotted name/],
    [() => zi.implementer(undefined), /implementer: interfaces\[0].*import cycle/],
    [() => zi.classImplements(undefined, IBase), /the class must be a class.*import cycle/],
    [() => zi.classImplements(IPage, IBase), /the class must be a class/],
    [() => zi.alsoProvides(5, IBase), /the object must be an object, but is 5/],
    [() => IPage.extends(class {}), /must be an interface/],
  ])('are refused at once (%#)', (call, message) => {
    expect(thrownBy(call)).toMatchObject({ code: 'ERR_INVALID_ARGUMENT', message: expect.stringMatching(message) });
  });

  test('an interface from a second copy of adaptree is named as such', async () => {
    let foreign;
    await jest.isolateModulesAsync(async () => {
      foreign = jest.requireActual('adaptree/interface').defineInterface('IForeign');
    });
    expect(() => zi.directlyProvides({}, foreign)).toThrow(/interfaces\[0].*second installed copy/);
  });
});
