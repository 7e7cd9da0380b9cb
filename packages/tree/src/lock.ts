import { createAsyncContext, type AsyncContext } from '@adaptree/component/internal';
import { badArgument, checkObject, unwrap } from '@adaptree/interface/internal';
import { topOf } from './behaviors/nodify.js';

/** One turn at a tree's lock. It ends when the work that took it, and all that joined it, is done. */
interface Turn {
  readonly top: object;
  workers: number;
  readonly end: () => void;
}

let context: AsyncContext<readonly Turn[]> | undefined;
/** For each tree, the end of the last turn that was asked for. */
const queues = new WeakMap<object, Promise<void>>();

function treeOf(node: object): object {
  return unwrap(topOf(node)) as object;
}

async function takeTurn(node: object): Promise<Turn> {
  for (;;) {
    const top = treeOf(node);
    const earlier = queues.get(top);
    let end!: () => void;
    queues.set(top, new Promise((resolve) => (end = resolve)));
    await earlier;
    let stayed = false;
    try {
      // The node may have moved to another tree while it waited.
      if ((stayed = treeOf(node) === top)) return { top, workers: 0, end };
    } finally {
      if (!stayed) end();
    }
  }
}

/**
 * Runs `fn` once no other locked work runs on the tree of `node`: first come, first served, and released on failure.
 * Work inside the lock may take it again. Where the runtime has no `AsyncLocalStorage`, as in browsers, that holds
 * only until `fn` first awaits; taking it again after that waits for ever.
 */
export async function withTreeLock<T>(node: object, fn: () => T): Promise<Awaited<T>> {
  checkObject(node, 'withTreeLock: the node');
  if (typeof fn !== 'function') throw badArgument('withTreeLock: the second argument', 'a function', fn);
  context ??= createAsyncContext();
  // A timer that outlives its turn has to queue like anyone else.
  const running = (context.getStore() ?? []).filter(({ workers }) => workers > 0);
  const top = treeOf(node);
  const turn = running.find((each) => each.top === top) ?? (await takeTurn(node));
  turn.workers++;
  try {
    return await context.run([...new Set([...running, turn])], fn);
  } finally {
    if (--turn.workers === 0) turn.end();
  }
}

/** Runs an async method of a node inside `withTreeLock`, as a standard decorator. */
export function lockTree<This extends object, Args extends unknown[], Result>(
  method: (this: This, ...args: Args) => Promise<Result>,
  context: ClassMethodDecoratorContext<This>,
): (this: This, ...args: Args) => Promise<Result>;
/** Runs an async method of a node inside `withTreeLock`, under `experimentalDecorators`. */
export function lockTree<Method extends (...args: never) => Promise<unknown>>(
  prototype: object,
  key: string | symbol,
  descriptor: TypedPropertyDescriptor<Method>,
): TypedPropertyDescriptor<Method>;
export function lockTree(target: unknown, _key: unknown, descriptor?: PropertyDescriptor): unknown {
  const method: unknown = descriptor ? descriptor.value : target;
  if (typeof method !== 'function') throw badArgument('What @lockTree decorates', 'a method', method);
  function locked(this: object, ...args: unknown[]): Promise<unknown> {
    return withTreeLock(this, () => Reflect.apply(method as () => unknown, this, args));
  }
  return descriptor ? { ...descriptor, value: locked } : locked;
}
