import { inspect, isDeepStrictEqual } from 'node:util';
import { transformSync } from 'esbuild';
import { Item, Observed, Observer, type AnySelector, type Destination } from 'adaptree/tree/observing';

const named = (names: string) => Array.from(names, (name) => new Observed(name));
const namesIn = (parent: Observer) => Array.from(parent, (child) => child.getName()).join('');

test('a string is the name of an Observed or an Item', () => {
  const item = new Item('top', { nameConflict: false }, ...named('aa'));
  expect([item.getName(), namesIn(item)]).toEqual(['top', 'aa']);
  expect(() => new Item('top', 'child')).toThrow('an Observed or an Item');
  expect(() => new Observed(5 as never)).toThrow('The options of an Observed');
});

test('moveItems takes selectors one by one, or in an array', () => {
  const parent = new Observer(...named('abcd'));
  parent.moveItems('b', 'c', { before: 'a' });
  expect(namesIn(parent)).toBe('bcad');
  parent.moveItems('a', 0, parent.at(1)!, { after: 'd' });
  expect(namesIn(parent)).toBe('dbca');
  expect(() => parent.moveItems('a', 'b' as never)).toThrow('exactly one of');
});

test('a subclass may override moveItems with two parameters', () => {
  class Reversing extends Observer {
    override moveItems(selectors: AnySelector | readonly AnySelector[], to: Destination): void {
      super.moveItems(selectors, to.before === undefined ? to : { after: to.before });
    }
  }
  const parent = new Reversing(...named('abc'));
  parent.moveItems(['a'], { before: 'c' });
  expect(namesIn(parent)).toBe('bca');
});

describe('messages about children given to the constructor', () => {
  const source = `
    class Mixer extends Observer {
      type = 'mixer';
      childType = 'track';
      constructor(...children) { super(...children); made.push(this); }
    }
    class Plot extends Mixer {
      childType = "axis";
      describe(other) { const type = 'wrong'; other.type = 'wrong'; return type; }
    }
    classes.push(Mixer, Plot);`;

  test.each([
    ['esnext', false],
    ['esnext', true],
    ['es2020', false],
    ['es2020', true],
  ])("have a subclass's nouns, compiled for %s (minified: %s)", (target, minify) => {
    const [classes, made]: [(typeof Observer)[], unknown[]] = [[], []];
    new Function('Observer', 'classes', 'made', transformSync(source, { target, minify }).code)(
      Observer,
      classes,
      made,
    );
    expect(() => new classes[0]!(...named('aa'))).toThrow('already a track named "a" in an unnamed mixer.');
    expect(() => new classes[1]!(...named('aa'))).toThrow('already an axis named "a" in an unnamed mixer.');
    expect(made).toEqual([]);
  });

  test('have them for every rule', () => {
    class Mixer extends Observer {
      override type = 'mixer';
      override childType = 'track';
    }
    const [taken, twice] = [new Observer(...named('a')).at(0)!, new Observed('b')];
    expect(() => new Mixer({ name: 'm' }, taken)).toThrow('add track "a" to mixer "m": it is in an unnamed observer');
    expect(() => new Mixer({ redundantAdd: true }, twice, twice)).toThrow('add track "b" to an unnamed mixer');
    expect(() => new Mixer(5 as never)).toThrow('Each track of an unnamed mixer');
    expect(() => new Observer(...named('aa'))).toThrow('already an item named "a" in an unnamed observer');
  });
});

test('observers print as what they are, and are deeply equal only if they are alike', () => {
  const top = new Item('top', { strictIndex: true }, ...named('a'));
  expect(String(top)).toBe('Item: top');
  expect(inspect(top)).toMatch(/^Item[^]*\[top][^]*Observed \[a][^]*StrictIndex: 'error'/);
  const makers = [
    () => new Observer(),
    () => new Observer({ name: 'a' }),
    () => new Observer({ strictIndex: true }),
    () => new Observer(...named('ab')),
    () => new Observer(...named('ba')),
  ];
  for (const a of makers) for (const b of makers) expect(isDeepStrictEqual(a(), b())).toBe(a === b);
});
