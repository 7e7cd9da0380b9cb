// Finds positions for the children that a transaction has placed. It reads the table as it was, before any write.
import type { Sql } from '../engines/engine.js';
import type { LoadedRow, Row } from '../nodes/row.js';
import { GAP, valuePositionsOf } from '../tables/format.js';
import { selectPositionBefore, selectPositions } from '../tables/reads.js';
import { positionsAtEnd } from '../tables/writes.js';
import type { Child } from './draft.js';

/** A child in memory, or the id of a row that is not loaded. */
export type Placed = Child | string;

interface Follower {
  readonly placed: Placed;
  /** `undefined` for one that is floating. */
  readonly position: number | undefined;
}

const NEIGHBOURS_AT_ONCE = 256;

/**
 * Whether so many children fit below a position. The more neighbours have been pushed, the more room it takes, which
 * keeps renumbering to a logarithmic number of rows for each placing, on average (the rule of Dietz and Sleator).
 */
function isRoomy(span: number, children: number, pushed: number): boolean {
  return Math.floor(span / (children + 1)) >= Math.max(2, 2 * pushed);
}

class Placement {
  readonly positions = new Map<Placed, number>();
  private readonly storedValues: number[];
  /** The next child that may need a position. */
  private index = 0;
  private lastGiven = -Infinity;

  constructor(
    private readonly sql: Sql,
    private readonly parent: LoadedRow,
    private readonly children: readonly Child[],
  ) {
    this.storedValues = valuePositionsOf(parent.stored);
  }

  async run(): Promise<void> {
    const { children } = this;
    while (this.index < children.length) {
      const child = children[this.index]!;
      if (!child.isFloating) {
        this.index++;
      } else if (child.slot === Infinity) {
        await this.append(children.slice(this.index));
        return;
      } else if (children[this.index + 1]?.slot !== child.slot) {
        // Whoever had that position has left it.
        this.give(child, child.slot);
        this.index++;
      } else {
        await this.squeezeIn(child.slot);
      }
    }
  }

  private give(placed: Placed, position: number): void {
    this.positions.set(placed, position);
    this.lastGiven = position;
  }

  /** The greatest position below a bound that the table of rows does not show. */
  private knownFloor(bound: number): number {
    return Math.max(this.lastGiven, this.storedValues.findLast((position) => position < bound) ?? -Infinity);
  }

  private async append(window: readonly Placed[]): Promise<void> {
    const positions = await positionsAtEnd(this.sql, this.parent.id, this.knownFloor(Infinity), window.length);
    window.forEach((placed, index) => this.give(placed, positions[index]!));
  }

  /** Spreads the children that stand before a position over the gap there, and pushes those after it as far as it must. */
  private async squeezeIn(slot: number): Promise<void> {
    const floor = Math.max(this.knownFloor(slot), await selectPositionBefore(this.sql, this.parent.id, slot));
    const window: Placed[] = [];
    let pushed = 0;
    for await (const { placed, position } of this.followers(slot)) {
      if (position !== undefined) {
        if (isRoomy(position - floor, window.length, pushed)) return this.spread(window, floor, position);
        pushed++;
      }
      window.push(placed);
      if (typeof placed !== 'string') this.index++;
    }
    await this.append(window);
  }

  private spread(window: readonly Placed[], floor: number, ceiling: number): void {
    const step = floor === -Infinity ? GAP : Math.floor((ceiling - floor) / (window.length + 1));
    window.forEach((placed, index) => {
      const position = ceiling - step * (window.length - index);
      // A multiple of `GAP` may belong to a child that another transaction is adding, unseen by this one.
      this.give(placed, position % GAP === 0 ? position + 1 : position);
    });
  }

  /** All children from the next on, in order, whether they are in memory or not. */
  private async *followers(slot: number): AsyncGenerator<Follower> {
    const { children, parent } = this;
    let index = this.index;
    const inMemoryUpTo = function* (bound: number): Generator<Follower> {
      for (let child = children[index]; child && child.slot <= bound; child = children[++index]) {
        yield { placed: child, position: child.isFloating ? undefined : child.slot };
      }
    };
    yield* inMemoryUpTo(slot);
    for (let after = slot; after !== Infinity;) {
      const rows = await selectPositions(this.sql, parent.id, after, NEIGHBOURS_AT_ONCE);
      for (const { id, position } of rows) {
        yield* inMemoryUpTo(position);
        if (!parent.tree.rows.has(id)) yield { placed: id, position };
      }
      after = rows.length < NEIGHBOURS_AT_ONCE ? Infinity : rows.at(-1)!.position;
    }
    yield* inMemoryUpTo(Infinity);
  }
}

/** The new positions among a node's children: of all that are floating, and of the neighbours that make room for them. */
export async function findPositions(sql: Sql, parent: Row, children: readonly Child[]): Promise<Map<Placed, number>> {
  // The first children of a node count up to zero, as all later positions at the end are above that.
  if (!parent.isStored) return new Map(children.map((child, index) => [child, (index + 1 - children.length) * GAP]));
  const placement = new Placement(sql, parent, children);
  await placement.run();
  return placement.positions;
}
