import { lockTree, OrderedNode, withTreeLock } from 'adaptree/tree';
import { grow } from './testing/helpers.js';

const tick = () => new Promise((resolve) => setImmediate(resolve));

function recorder() {
  const log: string[] = [];
  const work = (name: string) => async () => {
    log.push(`${name}<`);
    await tick();
    log.push(`${name}>`);
    return name;
  };
  return { log, work };
}

test('work on one tree runs one at a time, in order, and other trees do not wait', async () => {
  const { log, work } = recorder();
  const root = new OrderedNode();
  const nodes = [...grow(root, 'a', 'b'), root, new OrderedNode()];
  expect(await Promise.all(nodes.map((node, index) => withTreeLock(node, work(`${index}`))))).toEqual([
    '0',
    '1',
    '2',
    '3',
  ]);
  expect(log.join('')).toBe('0<3<0>1<3>1>2<2>');
});

test('the lock is re-entrant across await, and released on failure', async () => {
  const { log, work } = recorder();
  const root = new OrderedNode();
  const failing = withTreeLock(root, async () => {
    await tick();
    await withTreeLock(new OrderedNode(), () => withTreeLock(root, work('inner')));
    throw new Error('failed');
  });
  const next = withTreeLock(root, work('next'));
  await expect(failing).rejects.toThrow('failed');
  await next;
  expect(log.join('')).toBe('inner<inner>next<next>');
  await expect(withTreeLock(root, 5 as never)).rejects.toThrow('a function');
});

test('takers inside the lock take turns too, at any depth, and a failure passes the turn on', async () => {
  const root = new OrderedNode();
  let count = 0;
  const add = () =>
    withTreeLock(root, async () => {
      const before = count;
      await tick();
      count = before + 1;
    });
  const addThree = () => withTreeLock(root, () => Promise.all([add(), add(), add()]));
  await addThree();
  expect(count).toBe(3);
  const fail = () => withTreeLock(root, () => Promise.reject(new Error('failed'))).catch(() => {});
  await withTreeLock(root, () => Promise.all([addThree(), fail(), add(), addThree()]));
  expect(count).toBe(10);
});

test('the lock is held until the takers inside it are done, awaited or not', async () => {
  const { log, work } = recorder();
  const root = new OrderedNode();
  void withTreeLock(root, () => {
    void withTreeLock(root, work('a'));
    void withTreeLock(root, work('b'));
  });
  await withTreeLock(root, work('next'));
  expect(log.join('')).toBe('a<a>b<b>next<next>');
});

test('work that outlives its turn queues again', async () => {
  const { log, work } = recorder();
  const root = new OrderedNode();
  let late!: Promise<unknown>;
  void withTreeLock(root, () => void (late = tick().then(() => withTreeLock(root, work('late')))));
  await withTreeLock(root, work('second'));
  await late;
  expect(log.join('')).toBe('second<second>late<late>');
});

test('a node that moves while it waits takes the lock of its new tree', async () => {
  const { log, work } = recorder();
  const [from, to] = [new OrderedNode(), new OrderedNode()];
  const [node] = grow(from, 'node');
  await Promise.all([
    withTreeLock(to, work('to')),
    withTreeLock(from, () => to.set('node', node!)),
    withTreeLock(node!, work('node')),
  ]);
  expect(log.join('')).toBe('to<to>node<node>');
});

test('@lockTree locks a method, in both modes of decorators', async () => {
  const { log, work } = recorder();
  class Account extends OrderedNode {
    @lockTree async standard(name: string) {
      return work(name)();
    }
    async legacy(name: string) {
      return work(name)();
    }
  }
  const { prototype } = Account;
  Object.defineProperty(
    prototype,
    'legacy',
    lockTree(prototype, 'legacy', Object.getOwnPropertyDescriptor(prototype, 'legacy')!),
  );
  const node = new Account();
  expect(await Promise.all([node.standard('a'), node.legacy('b')])).toEqual(['a', 'b']);
  expect(log.join('')).toBe('a<a>b<b>');
  expect(() => lockTree(undefined as never, {} as never)).toThrow('a method');
});

test('without AsyncLocalStorage it is re-entrant until the first await', async () => {
  const { getBuiltinModule } = process;
  // A second copy of the package warns as it loads.
  const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
  Object.assign(process, { getBuiltinModule: undefined });
  try {
    await jest.isolateModulesAsync(async () => {
      const { withTreeLock: lock } = jest.requireActual<{ withTreeLock: typeof withTreeLock }>('adaptree/tree');
      const { log, work } = recorder();
      const root = new OrderedNode();
      await Promise.all([lock(root, () => lock(root, work('inner'))), lock(root, work('next'))]);
      expect(log.join('')).toBe('inner<inner>next<next>');
    });
  } finally {
    Object.assign(process, { getBuiltinModule });
    warn.mockRestore();
  }
});
