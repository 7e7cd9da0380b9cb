import { abridge } from '@adaptree/interface/internal';

const MAX_DEPTH = 1_000_000;

/** A walk up `__parent__` met a cycle, or more than 1,000,000 ancestors. */
export class LocationCycleError extends TypeError {
  override readonly name = 'LocationCycleError';
  readonly code = 'ERR_LOCATION_CYCLE';

  constructor(
    /** The objects in the cycle, each followed by its parent. Empty if the chain is merely too long. */
    readonly loop: readonly unknown[],
  ) {
    const names = [...loop, loop[0]].map((node) => {
      const name = (node as { __name__?: unknown } | undefined)?.__name__;
      return typeof name === 'string' ? name : '(unnamed)';
    });
    const cause =
      loop.length > 0
        ? `the parents form a cycle, ${abridge(names.join(' -> '))}. Correct one __parent__.`
        : 'there are more than 1,000,000 ancestors.';
    super(`Maximum location depth exceeded: ${cause}`);
  }
}

export function parentOf(node: unknown): unknown {
  return (node as { __parent__?: unknown } | null | undefined)?.__parent__ ?? null;
}

/**
 * The one walk up `__parent__`: `for (const up = new Ascent(x); up.node !== null; up.step())`.
 * It finds cycles by Brent's method, which needs no memory.
 */
export class Ascent {
  node: unknown;
  private landmark: unknown;
  private depth = 0;

  constructor(start: unknown) {
    this.node = start ?? null;
    this.landmark = this.node;
  }

  step(): void {
    const node = parentOf(this.node);
    this.node = node;
    if (node === null) return;
    if (node === this.landmark) throw new LocationCycleError(loopThrough(node));
    this.depth++;
    if (this.depth > MAX_DEPTH) throw new LocationCycleError([]);
    const isPowerOfTwo = (this.depth & (this.depth - 1)) === 0;
    if (isPowerOfTwo) this.landmark = node;
  }
}

function loopThrough(node: unknown): unknown[] {
  const loop = new Set<unknown>();
  for (let each = node; !loop.has(each); each = parentOf(each)) loop.add(each);
  return [...loop];
}

/** The first of `start` and its ancestors that passes the test. */
export function findUpwards(start: unknown, test: (node: unknown) => boolean): unknown {
  for (const up = new Ascent(start); up.node !== null; up.step()) if (test(up.node)) return up.node;
  return undefined;
}
