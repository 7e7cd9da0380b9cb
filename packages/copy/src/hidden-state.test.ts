import { AsyncLocalStorage } from 'node:async_hooks';
import { createReadStream } from 'node:fs';
import { PassThrough, Writable } from 'node:stream';
import { effect, ref } from '@vue/reactivity';
import { clone, CopyError } from 'adaptree/copy';
import * as zi from 'adaptree/interface';
import * as zs from 'adaptree/schema';
import { transformSync } from 'esbuild';
import { autorun, makeAutoObservable, observable, runInAction } from 'mobx';
import ts from 'typescript';

const byTsc = (target) => (code) => ts.transpileModule(code, { compilerOptions: { target } }).outputText;
const byEsbuild = (options) => (code) => transformSync(code, { loader: 'ts', ...options }).code;

describe.each([
  ['tsc for ES2020', byTsc('es2020')],
  ['tsc for ES2022', byTsc('es2022')],
  ['esbuild for ES2020', byEsbuild({ target: 'es2020' })],
  ['esbuild for ES2022', byEsbuild({ target: 'es2022' })],
  ['esbuild as tsx runs it', byEsbuild({ target: 'node20', keepNames: true, minifyWhitespace: true })],
])('a class compiled by %s', (_, compile) => {
  const IPage = zi.defineInterface('IPage', { members: { title: new zs.TextLine({ default: 'none' }) } });
  const TITLE = '@fieldProperty(IPage.get("title")) accessor title;';
  function instanceOf(body) {
    const code = compile(`const seen = new WeakMap(); const plain = () => {}; class Page { ${body} }`);
    return new Function('fieldProperty', 'IPage', `${code}; return new Page();`)(zs.fieldProperty, IPage);
  }

  test.each([
    '#count = 1; read() { return this.#count; }',
    '#run() {} call() { this.#run(); }',
    '@plain field = 1; #count = 1; add(n) { this.#count += n; }',
    '@plain accessor count = 1;',
    `${TITLE} #title = 1; read() { return this.#title; }`,
  ])('with `%s` is refused', (body) => {
    expect(() => clone(instanceOf(body))).toThrow(/#private/);
  });

  test.each([
    '',
    'static #count = 0; static next() { return this.#count++; }',
    'constructor() { seen.set(this, "privateAdd(this, x)"); }',
  ])('with a field property and `%s` is copied', (body) => {
    const original = Object.assign(instanceOf(`${TITLE} ${body}`), { title: 'About' });
    const result = clone(original);
    original.title = 'Changed';
    expect(result.title).toBe('About');
  });
});

describe('what is live', () => {
  class Store {
    count = 0;
    constructor() {
      makeAutoObservable(this);
    }
  }

  test.each([[() => observable({ count: 0 })], [() => new Store()]])('a MobX observable is refused (%#)', (create) => {
    const [state, seen] = [create(), []];
    const stop = autorun(() => seen.push(state.count));
    expect(() => clone({ state })).toThrow(CopyError);
    runInAction(() => state.count++);
    stop();
    expect(seen).toEqual([0, 1]);
  });

  test.each([[observable([1])], [observable.map()], [observable.box(1)], [new AbortController()], [new EventTarget()]])(
    'so is any other (%#)',
    (live) => {
      expect(() => clone({ live })).toThrow(CopyError);
    },
  );

  test('a stream is refused, as its copy could close the file of the original', () => {
    for (const stream of [createReadStream(__filename), new Writable(), new PassThrough()]) {
      expect(() => clone({ stream })).toThrow(/\.stream: it is live/);
      stream.destroy();
    }
  });

  test('an AsyncLocalStorage is refused, as its copy would share its values', () => {
    expect(() => clone({ storage: new AsyncLocalStorage() })).toThrow(/\.storage: it is live/);
  });

  test('a Vue ref is refused once an effect watches it', () => {
    const count = ref(1);
    expect(clone(count).value).toBe(1);
    effect(() => count.value);
    expect(() => clone(count)).toThrow('it is live');
  });

  test('a timer is refused, and still fires', async () => {
    await new Promise((resolve) => {
      for (const timer of [setImmediate(() => {}), setTimeout(resolve, 1)]) {
        expect(() => clone({ timer })).toThrow(/\.timer: it is live/);
      }
    });
  });
});

test.each([[(url) => ({ url, query: url.searchParams })], [(url) => ({ query: url.searchParams, url })]])(
  'a URL stays linked to its search parameters (%#)',
  (pair) => {
    const original = new URL('file:///a?b=%20#c');
    const { url, query } = clone(pair(original));
    expect([url.searchParams === query, url.href]).toEqual([true, original.href]);
    query.set('b', '2');
    expect([url.href, original.search]).toEqual(['file:///a?b=2#c', '?b=%20']);
  },
);
