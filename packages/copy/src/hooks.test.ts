import { provideAdapter, resetGlobalSiteManager } from 'adaptree/component';
import { clone, copy, copyHook, ICopyHook, ResumeCopy } from 'adaptree/copy';
import { adapterHooks, conform, defineInterface, implementer, Interface } from 'adaptree/interface';

beforeEach(resetGlobalSiteManager);

const hookFor = (required, fn, name = '') =>
  provideAdapter((context) => ({ copy: (...args) => fn(context, ...args) }), {
    required: [required],
    provided: ICopyHook,
    name,
  });

class Box {
  #content;
  constructor(content) {
    this.#content = content;
  }
  get content() {
    return this.#content;
  }
  set content(content) {
    this.#content = content;
  }
  [copyHook](_toplevel, _register, copyOf) {
    return new Box(copyOf(this.#content));
  }
}

test.each([['replaced'], [undefined], [null]])(
  'a replacement (%p) is made once and used for every reference',
  (value) => {
    const toplevels = [];
    hookFor(Promise, (_, toplevel) => (toplevels.push(toplevel), value));
    const promise = Promise.resolve();
    const original = [promise, { promise }];
    expect(clone(original)).toEqual([value, { promise: value }]);
    expect(toplevels).toEqual([original]);
  },
);

test('the most specific hook is asked first, and ResumeCopy passes on', () => {
  const asked = [];
  const pass = (label) => () => (asked.push(label), ResumeCopy);
  const IPage = defineInterface('IPage');
  @implementer(IPage, ICopyHook)
  class Page {
    text = 'text';
    [conform] = () => ({ copy: pass('conform') });
    [copyHook]() {
      return pass('method')();
    }
    copy() {
      return pass('itself')();
    }
  }
  hookFor(Interface, pass('anything'));
  hookFor(Page, pass('class'));
  hookFor(IPage, pass('interface'));
  hookFor(Page, pass('named hooks are not asked'), 'named');
  provideAdapter(() => undefined, { required: [Object], provided: ICopyHook });
  adapterHooks.push(() => ({ copy: pass('foreign') }));
  const result = clone(new Page());
  adapterHooks.pop();
  expect(asked).toEqual(['method', 'conform', 'itself', 'class', 'interface', 'anything', 'foreign']);
  expect(result.text).toBe('text');
});

test('a callback runs once the graph is whole, and can translate', () => {
  const original = { first: new Date(), last: { deep: [1] } };
  const unreached = { list: [2] };
  const seen = [];
  hookFor(Date, (_, toplevel, register) => {
    register((translate) =>
      seen.push(translate(original.last), JSON.stringify(translate(toplevel).last), translate(unreached)),
    );
    return ResumeCopy;
  });
  const result = clone(original);
  expect(seen[0]).toBe(result.last);
  expect(seen.slice(1)).toEqual(['{"deep":[1]}', unreached]);
  expect(seen[2]).not.toBe(unreached);
});

test('a cycle closes through copyOf', () => {
  const box = new Box({});
  box.content.owner = box;
  const result = clone(box);
  expect([result === box, result.content.owner === result]).toEqual([false, true]);
});

test.each([[2], [1000]])('a ring of %i hooks closes', (size) => {
  class Peer {
    [copyHook](_toplevel, _register, copyOf) {
      return Object.assign(new Peer(), { next: copyOf(this.next), all: [copyOf(this.next)] });
    }
  }
  const peers = Array.from({ length: size }, () => new Peer());
  peers.forEach((peer, index) => (peer.next = peers[(index + 1) % size]));
  const start = clone(peers[0]);
  let peer = start;
  for (let step = 0; step < size; step++, peer = peer.next) expect(peer.all[0] === peer.next).toBe(true);
  expect([peer === start, start === peers[0]]).toEqual([true, false]);
});

test('a ring of hooks through private members is refused, with the way out', () => {
  const box = new Box();
  box.content = new Box(box);
  expect(() => clone(box)).toThrow(/cycle of hooks[^]*register\(\)/);
});

test('a chain of 100,000 hooks does not recurse, and each callback runs once', () => {
  let callbacks = 0;
  class Link extends Box {
    [copyHook](toplevel, register, copyOf) {
      register(() => callbacks++);
      try {
        return super[copyHook](toplevel, register, copyOf);
      } catch {
        return 'a hook that swallows errors must not spoil the copy';
      }
    }
  }
  let chain = 'end';
  for (let depth = 0; depth < 100_000; depth++) chain = new Link(chain);
  let length = 0;
  for (chain = clone(chain); chain instanceof Box; chain = chain.content) length++;
  expect([length, chain, callbacks]).toEqual([100_000, 'end', 100_000]);
});

test("a hook's error passes through", () => {
  hookFor(Date, () => JSON.parse(''));
  expect(() => clone([new Date()])).toThrow(/JSON/);
});

test('copy never clears the name of an original that its hook shares', () => {
  const original = { __parent__: {}, __name__: 'kept', [copyHook]: () => original };
  expect(copy(original).__name__).toBe('kept');
});
