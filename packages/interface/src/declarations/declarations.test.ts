import * as zi from 'adaptree/interface';
import { alsoProvides, classImplements, defineInterface, directlyProvidedBy } from 'adaptree/interface';
import { directlyProvides, implementedBy, implementer, Interface, providedBy } from 'adaptree/interface';
import fc from 'fast-check';

const [IA, IB, IC] = ['IA', 'IB', 'IC'].map((id) => defineInterface(id));
const IA2 = defineInterface('IA2', { extends: [IA] });
const names = (specification) => [...specification].map(({ name }) => name).join(' ');

describe('asking', () => {
  @implementer(IA2)
  class Page {}

  test('providedBy, instanceof and implementedBy agree', () => {
    const page = new Page();
    expect([IA.providedBy(page), page instanceof IA, IA.implementedBy(Page)]).toEqual([true, true, true]);
    expect([IB.providedBy(page), page instanceof IB, IB.implementedBy(Page)]).toEqual([false, false, false]);
    expect([IA.providedBy(Page), providedBy(page).isOrExtends(IA)]).toEqual([false, true]);
    expect([names(providedBy(page)), names(implementedBy(Page))]).toEqual(Array(2).fill('IA2 IA Interface'));
  });

  test.each([[null], [undefined], [0], [''], [Object.create(null)], [new Proxy({}, { get: () => () => true })]])(
    'every value provides Interface and nothing else (%#)',
    (value) => expect([...providedBy(value)]).toEqual([Interface]),
  );

  test('a long resolution order answers like a short one', () => {
    const many = Array.from({ length: 40 }, (_, i) => defineInterface(`I${i}`));
    const object = new (implementer(...many)(class {}))();
    expect([many.every((each) => each.providedBy(object)), IA.providedBy(object)]).toEqual([true, false]);
  });
});

describe('resolution order', () => {
  test("is own interfaces, the class's, then the superclass's", () => {
    @implementer(IC)
    class Base {}
    @implementer(IB)
    class Sub extends Base {}
    const object = new Sub();
    directlyProvides(object, IA);
    expect(names(providedBy(object))).toBe('IA IB IC Interface');
  });

  test('later declarations go last, or first if they extend an earlier one', () => {
    const Class = implementer(IB, IA)(class {});
    classImplements(Class, IC, IA2);
    expect(names(implementedBy(Class))).toBe('IA2 IB IA IC Interface');
  });

  test('…Only drops what was inherited and declared', () => {
    const Base = implementer(IA)(class {});
    @zi.implementerOnly(IB)
    class Sub extends Base {}
    expect(names(implementedBy(Sub))).toBe('IB Interface');
    zi.classImplementsOnly(Sub, IC);
    expect(names(providedBy(new Sub()))).toBe('IC Interface');
    zi.classImplementsOnly(Sub);
    expect(names(providedBy(new Sub()))).toBe('Interface');
  });

  test('what the class implies is dropped from a declaration', () => {
    const Base = implementer(IB, IA2)(class {});
    const object = new (implementer(IA)(class extends Base {}))();
    directlyProvides(object, IA, IC);
    expect([directlyProvidedBy(object), names(providedBy(object))]).toEqual([[IC], 'IC IB IA2 IA Interface']);
  });

  test('where C3 has no answer, each interface still comes once and before its bases', () => {
    const hierarchy = fc.array(fc.array(fc.nat(), { maxLength: 4 }), { minLength: 1, maxLength: 12 });
    fc.assert(
      fc.property(hierarchy, (picks) => {
        const build = () => {
          const all = [Interface];
          for (const each of picks) {
            all.push(defineInterface(`I${all.length}`, { extends: each.map((pick) => all[pick % all.length]) }));
          }
          const object = {};
          directlyProvides(object, ...all);
          return [...providedBy(object)];
        };
        const order = build();
        expect(order).toHaveLength(picks.length + 1);
        expect(names(build())).toBe(names(order));
        for (const [index, each] of order.entries()) {
          for (const base of each.bases) expect(order.indexOf(base)).toBeGreaterThan(index);
        }
      }),
    );
  });
});

describe('declaring', () => {
  test('alsoProvides adds, and directlyProvides replaces', () => {
    const object = {};
    alsoProvides(object, IB);
    alsoProvides(object, IA, IB);
    expect(directlyProvidedBy(object)).toEqual([IB, IA]);
    directlyProvides(object, IC);
    expect([directlyProvidedBy(object), IC.providedBy(Object.create(object))]).toEqual([[IC], false]);
  });

  test('noLongerProvides also drops extensions, and refuses what the class implies', () => {
    const object = new (implementer(IC)(class {}))();
    const IC2 = defineInterface('IC2', { extends: [IC] });
    directlyProvides(object, IA2, IB, IC2);
    zi.noLongerProvides(object, IA);
    expect(() => zi.noLongerProvides(object, IC)).toThrow('has IC from its class');
    expect(directlyProvidedBy(object)).toEqual([IB, IC2]);
  });

  test('@provider is about the class alone', () => {
    @zi.provider(IA)
    class Base {}
    expect([Base, new Base(), class extends Base {}].map(IA.providedBy)).toEqual([true, false, false]);
  });

  test('works on frozen objects, frozen classes and functions', () => {
    const Base = implementer(IA)(class {});
    class Frozen extends Base {}
    Object.freeze(Frozen.prototype);
    classImplements(Frozen, IB);
    const [frozen, fn] = [Object.freeze(new Frozen()), () => {}];
    directlyProvides(frozen, IC);
    directlyProvides(fn, IC);
    classImplements(fn, IB);
    expect([providedBy(frozen), providedBy(new Base())].map(names)).toEqual(['IC IB IA Interface', 'IA Interface']);
    expect([providedBy(fn), implementedBy(fn)].map(names)).toEqual(['IC Interface', 'IB Interface']);
  });

  test.each([
    [Array, []],
    [String, 'text'],
    [URL, new URL('file:///')],
    [Function, () => {}],
  ])('works on the built-in class %p without altering it', (Class, instance) => {
    const IOwn = defineInterface('IOwn');
    const before = [Class, Class.prototype, Object.prototype].map((each) => Reflect.ownKeys(each));
    classImplements(Class, IOwn);
    expect([IOwn.providedBy(instance), IOwn.providedBy({})]).toEqual([true, false]);
    expect([Class, Class.prototype, Object.prototype].map((each) => Reflect.ownKeys(each))).toEqual(before);
  });

  test('never shows in keys, spreads or JSON', () => {
    const object = Object.assign(new (implementer(IA)(class {}))(), { a: 1 });
    directlyProvides(object, IB);
    const enumerated = [];
    for (const key in object) enumerated.push(key);
    expect([enumerated, Reflect.ownKeys(object), JSON.stringify(object)]).toEqual([['a'], ['a'], '{"a":1}']);
    expect(IB.providedBy({ ...object })).toBe(false);
  });

  test('a late declaration reaches existing instances and subclasses', () => {
    class Base {}
    class Middle extends Base {}
    const Sub = implementer(IA)(class extends Middle {});
    const objects = [new Middle(), new Sub()];
    directlyProvides(objects[1], IC);
    const specification = providedBy(objects[1]);
    expect(objects.map(IB.providedBy)).toEqual([false, false]);
    classImplements(Base, IB);
    expect([objects.map(IB.providedBy), names(specification)]).toEqual([[true, true], 'IC IA IB Interface']);
  });

  test('an object keeps its own interfaces when its class changes', () => {
    const object = {};
    directlyProvides(object, IA);
    Object.setPrototypeOf(object, implementer(IB)(class {}).prototype);
    expect(names(providedBy(object))).toBe('IA IB Interface');
  });
});
