import { getSiteManager, provideAdapter, resetGlobalSiteManager } from 'adaptree/component';
import { copyAll } from 'adaptree/copy';
import { classImplements } from 'adaptree/interface';
import { inside, ISublocations, Location, LocationCopyHook, makeSite } from 'adaptree/location';
import { registerLocationAdapters, walk } from 'adaptree/location';
import fc from 'fast-check';
import { createRoot, Folder } from './testing/folder.js';

class Listed extends Folder {
  sublocations() {
    return this.values();
  }
}
classImplements(Listed, ISublocations);

beforeEach(() => {
  resetGlobalSiteManager();
  registerLocationAdapters();
});

describe('copyAll', () => {
  test('leads references among the members to the copies, and shares all else', () => {
    const root = createRoot();
    const [a, b, other] = ['a', 'b', 'other'].map((name) => root.add(name));
    Object.assign(a, { next: b, other });
    b.next = a.add('child');
    makeSite(b);
    const [x, y, again, primitive] = copyAll([a, b, a, 5]);
    expect([x.next === y, y.next === x.get('child'), x.other === other, again === x]).toEqual(Array(4).fill(true));
    expect([x.__parent__, x.__name__, y.__parent__, y.__name__, primitive]).toEqual([null, null, null, null, 5]);
    expect(getSiteManager(y)).not.toBe(getSiteManager(b));
  });

  test("a member inside another stays in that one's copy", () => {
    const outer = createRoot().add('outer');
    const inner = outer.add('between').add('inner');
    const [x, y] = copyAll(new Set([inner, outer]));
    expect([x === y.get('between').get('inner'), x.__name__, x.__parent__.__parent__ === y]).toEqual([
      true,
      'inner',
      true,
    ]);
  });

  test('a hook gets the member that its object is in', () => {
    const root = createRoot();
    const [a, b] = ['a', 'b'].map((name) => root.add(name));
    a.next = b.add('child');
    provideAdapter(
      class extends LocationCopyHook {
        copy(toplevel) {
          return super.copy(toplevel);
        }
      },
    );
    const [x, y] = copyAll([a, b]);
    expect([x.next === y.get('child'), x.next === a.next]).toEqual([true, false]);
  });

  test('takes an empty selection, and refuses what is none', () => {
    expect(copyAll([])).toEqual([]);
    for (const bad of [undefined, 'text', new Location()]) expect(() => copyAll(bad)).toThrow('must be an array');
  });

  test('shares nothing with the selected subtrees, copies nothing outside, and takes steps in proportion', () => {
    let steps = 0;
    class Counted extends Location {
      constructor(parent) {
        super();
        delete this.__parent__;
        Object.assign(this, { parent, id: undefined, children: [], links: [] });
        parent?.children.push(this);
      }
      get __parent__() {
        steps++;
        return this.parent;
      }
      set __parent__(parent) {
        this.parent = parent;
      }
    }
    const picks = (maxLength) => fc.array(fc.nat(), { maxLength, size: 'max' });
    fc.assert(
      fc.property(picks(300), picks(300), picks(40), fc.boolean(), (parents, links, chosen, isDeep) => {
        const nodes = [new Counted(null)];
        for (const pick of parents)
          nodes.push(new Counted(nodes.at(-1 - (pick % Math.min(nodes.length, isDeep ? 2 : Infinity)))));
        const at = (index) => nodes[index % nodes.length];
        nodes.forEach((node, id) => (node.id = id));
        links.forEach((pick, index) => at(index).links.push(at(pick)));
        const selection = chosen.map(at);
        const selected = new Set(nodes.filter((node) => selection.some((member) => inside(node, member))));

        steps = 0;
        const copies = copyAll(selection);
        // Ancestors and link targets outside have to be judged too, but each only once.
        expect(steps).toBeLessThanOrEqual(8 * (nodes.length + links.length + selection.length));

        const reached = new Set(copies);
        for (const each of reached) {
          const isCopy = each !== nodes[each.id];
          expect(isCopy).toBe(selected.has(nodes[each.id]));
          if (isCopy) for (const next of [...each.children, ...each.links]) reached.add(next);
        }
        expect([...reached].filter((each) => each !== nodes[each.id])).toHaveLength(selected.size);
        expect(copies.map(({ id }) => id)).toEqual(selection.map(({ id }) => id));
      }),
      { numRuns: 60 },
    );
  });
});

describe('walk', () => {
  test('yields parents first, children in order, and each object once', () => {
    const top = new Listed();
    const a = top.add('a', new Listed());
    const [leaf, b] = [a.add('leaf', new Location()), top.add('b', new Listed())];
    b.set('number', 5).set('cycle', top);
    const expected = [top, a, leaf, b, 5];
    expect([...walk(top)].map((each) => expected.indexOf(each))).toEqual([0, 1, 2, 3, 4]);
  });

  test('goes 100,000 deep', () => {
    const top = new Listed();
    let last = top;
    for (let depth = 0; depth < 100_000; depth++) last = last.add('n', new Listed());
    expect([...walk(top)].indexOf(last)).toBe(100_000);
  });
});
