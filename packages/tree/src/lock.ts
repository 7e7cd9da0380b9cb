import { createAsyncContext, type AsyncContext } from '@adaptree/component/internal';
import { badArgument, checkObject, unwrap } from '@adaptree/interface/internal';
import { topOf } from './behaviors/nodify.js';

let context: AsyncContext<readonly Turn[]> | undefined;
/** The last turn in each line. There is a line for each tree, and one for the work inside each turn. */
const lastTurns = new WeakMap<object, Turn>();

/** One turn at a tree's lock. It is over when its own work is done, and all the turns that were asked for inside it. */
class Turn {
  readonly ended: Promise<void>;
  private end!: () => void;
  private unfinished = 1;

  constructor(
    readonly top: object,
    private readonly outer: Turn | undefined,
  ) {
    this.ended = new Promise((resolve) => {
      this.end = resolve;
    });
    if (outer) outer.unfinished++;
  }

  get isOver(): boolean {
    return this.unfinished === 0;
  }

  finishOwnWork(): void {
    let turn = this.finishOne();
    while (turn) turn = turn.finishOne();
  }

  /** Gives the outer turn, if this one is over now. */
  private finishOne(): Turn | undefined {
    this.unfinished--;
    if (!this.isOver) return undefined;
    this.end();
    return this.outer;
  }
}

function treeOf(node: object): object {
  return unwrap(topOf(node)) as object;
}

/**
 * Runs `fn` once no other locked work runs on the tree of `node`: first come, first served, and released on failure.
 * Work inside the lock may take it again, and such takers take turns among themselves. Where the runtime has no
 * `AsyncLocalStorage`, as in browsers, that holds only until `fn` first awaits; taking it after that waits for ever.
 *
 * @example
 * ```ts
 * import { Node, withTreeLock } from 'adaptree/tree';
 *
 * const folder = new Node();
 * const addNext = () =>
 *   withTreeLock(folder, async () => {
 *     const name = await Promise.resolve(`page-${folder.size + 1}`);
 *     folder.set(name, new Node());
 *   });
 * await Promise.all([addNext(), addNext()]);
 * [...folder.keys()]; // => ['page-1', 'page-2']
 * ```
 */
export async function withTreeLock<T>(node: object, fn: () => T): Promise<Awaited<T>> {
  checkObject(node, 'withTreeLock: the node');
  if (typeof fn !== 'function') throw badArgument('withTreeLock: the second argument', 'a function', fn);
  context ??= createAsyncContext();
  const inherited = context.getStore() ?? [];
  for (;;) {
    // A timer that outlives its turn has to queue like anyone else.
    const running = inherited.filter((turn) => !turn.isOver);
    const top = treeOf(node);
    const outer = running.findLast((turn) => turn.top === top);
    const earlier = lastTurns.get(outer ?? top);
    const turn = new Turn(top, outer);
    lastTurns.set(outer ?? top, turn);
    try {
      const startsAtOnce = outer !== undefined && (earlier === undefined || earlier.isOver);
      if (!startsAtOnce) await earlier?.ended;
      // The node may have moved to another tree while it waited.
      if (treeOf(node) === top) return await context.run([...running, turn], fn);
    } finally {
      turn.finishOwnWork();
    }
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
