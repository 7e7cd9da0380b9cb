import { adaptedBy, adapter, bootstrap, Components, named } from 'adaptree/component';
import * as zi from 'adaptree/interface';
import { classImplements, defineInterface, implementer, providedBy } from 'adaptree/interface';
import { getPath, Location } from 'adaptree/location';
import { Mixin } from 'ts-mixer';
import { thrownBy } from '../../../../test/support/thrown.js';

const [IA, IB, IOwn] = ['IA', 'IB', 'IOwn'].map((id) => defineInterface(id));
const namesOf = (object) => [...providedBy(object)].map(({ name }) => name).slice(0, -1);
const copyMembers = (Target, Source) =>
  Object.defineProperties(Target.prototype, Object.getOwnPropertyDescriptors(Source.prototype));

describe('mixins that copy descriptors', () => {
  test('ts-mixer mixes classes that declare interfaces', () => {
    class Mixed extends Mixin(implementer(IA)(class A {}), implementer(IB)(class B {})) {}
    expect(namesOf(new Mixed())).toEqual([]);
    classImplements(Mixed, IOwn);
    expect(namesOf(new Mixed())).toEqual(['IOwn']);
  });

  test('the target keeps its own, whether it declared them before or after', () => {
    const Source = implementer(IA)(class {});
    const [Before, After] = [implementer(IOwn)(class {}), class {}];
    for (const Target of [Before, After]) copyMembers(Target, Source);
    classImplements(After, IOwn);
    expect([Before, After, Source].map((Class) => namesOf(new Class()))).toEqual([['IOwn'], ['IOwn'], ['IA']]);
  });

  test("also if its own superclass's members are copied onto it", () => {
    const Base = implementer(IA)(class {});
    const Target = implementer(IOwn)(class extends Base {});
    copyMembers(Target, Base);
    expect([namesOf(new Target()), namesOf(new Base())]).toEqual([['IOwn', 'IA'], ['IA']]);
  });

  test('a class that was named in required does not lend its adapters', () => {
    const [Source, Target, registry] = [class {}, class {}, new Components()];
    registry.registerAdapter(() => 'of the source', { required: [Source], provided: IA });
    copyMembers(Target, Source);
    expect(registry.queryAdapter(new Target(), IA)).toBeUndefined();
  });
});

test('what was declared holds for a Proxy around the class', () => {
  const Wrapped = new Proxy(named('edit')(adapter(String)(implementer(IA)(class {}))), {});
  const registry = new Components();
  expect(registry.registerAdapter(Wrapped)).toMatchObject({ required: [String], provided: IA, name: 'edit' });
  expect([adaptedBy(class extends Wrapped {}), adaptedBy(class {})]).toEqual([[String], undefined]);
});

test('decorators take the class descriptor of the form of 2018', () => {
  class Page {}
  const decorators = [implementer(IA), zi.provider(IB), zi.documented('A page.'), adapter(String)];
  for (const decorate of decorators) {
    const { kind, elements, finisher } = decorate({ kind: 'class', elements: [] });
    expect([kind, elements, finisher(Page)]).toEqual(['class', [], undefined]);
  }
  const declared = [namesOf(new Page()), namesOf(Page), zi.getDoc(Page), adaptedBy(Page)];
  expect(declared).toEqual([['IA'], ['IB'], 'A page.', [String]]);
  expect(() => implementer(IA)({ kind: 'field' })).toThrow('the target must be a class');
});

describe('a second installed copy', () => {
  function loadAgain() {
    let loaded;
    jest.isolateModules(() => {
      const entries = ['interface', 'component', 'location'].map((name) => jest.requireActual(`adaptree/${name}`));
      loaded = Object.assign({}, ...entries);
    });
    return loaded;
  }
  let warn, other;
  beforeAll(() => {
    warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
    other = loadAgain();
  });
  afterAll(() => warn.mockRestore());

  test('is warned of once, with the remedy', () => {
    loadAgain();
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/loaded twice.*npm ls adaptree.*peer dependency/)]]);
  });

  test.each([
    ['interface', () => classImplements(class {}, other.defineInterface('I'))],
    ['member', () => defineInterface('I', { members: { a: other.attribute() } })],
    ['plugin', () => bootstrap({ plugins: [other.definePlugin('p', () => {})] })],
    ['registry', () => new Components('', [new other.Components()])],
    ['location to adapt', () => IA(new other.Location())],
    ['location with a path', () => getPath(new other.Location())],
  ])('is named when its %s is refused', (_, call) => {
    expect(call).toThrow('second installed copy');
  });

  test('is not blamed for our own', () => {
    expect(thrownBy(() => IA(new Location())).message).not.toContain('second');
  });
});

test('classImplementsFirst goes before what was declared', () => {
  const Page = implementer(IA, IB)(class {});
  zi.classImplementsFirst(Page, IOwn);
  zi.classImplementsFirst(Page, IB);
  expect(namesOf(new Page())).toEqual(['IOwn', 'IA', 'IB']);
});

test('namesAndDescriptions gives the members with their names', () => {
  const [title, render] = [zi.attribute(), zi.method()];
  const IPage = defineInterface('IPage', {
    extends: [defineInterface('IBase', { members: { title } })],
    members: { render },
  });
  expect(IPage.namesAndDescriptions()).toEqual([['render', render]]);
  expect(Object.fromEntries(IPage.namesAndDescriptions({ all: true }))).toEqual({ title, render });
});

test('a member under a symbol counts in verification', () => {
  const IList = defineInterface('IList', { members: { [Symbol.iterator]: zi.method() } });
  const tentative = { tentative: true };
  expect([zi.verifyObject(IList, [], tentative), zi.verifyClass(IList, Set, tentative)]).toEqual([true, true]);
  expect(() => zi.verifyObject(IList, {}, tentative)).toThrow('Symbol.iterator');
});

test('an async invariant is refused, and leaves no rejection behind', async () => {
  const ISlow = defineInterface('ISlow', { invariants: [() => Promise.reject(new zi.Invalid('late'))] });
  expect(() => ISlow.validateInvariants({}, [])).toThrow(zi.InvalidArgumentError);
  await new Promise((resolve) => setTimeout(resolve));
});
