import { clock, linearize } from '@adaptree/interface/internal';
import { lineage } from './parts.js';

/** A base that can change without the registry's being told, and is therefore checked on every lookup. */
export interface MovingBase<R> {
  /** `false` only if `find` would give what it gave last. This has to be quick. */
  mayHaveMoved(): boolean;
  find(): R;
  /** Throws if the way in which it moves has closed a cycle, with a better message than one about bases. */
  refuseCycle(): void;
}

/** Stands among the declared bases where the moving one goes. */
export const MOVING = 'moving';
export type DeclaredBase<R> = R | typeof MOVING;

/** A registry's bases, and the order in which they are asked. A base knows nothing of the registries below it. */
export class Lineage<R extends { readonly [lineage]: Lineage<R> }> {
  declared: readonly DeclaredBase<R>[] = [];
  private movingBase: MovingBase<R> | undefined = undefined;
  /** What the moving base was when the order was last read. */
  found: R | undefined = undefined;
  private resolved: readonly R[] = [];
  private isBase = false;
  private rebasedAt = 0;
  private orderedAt = -1;
  private checkedAt = -1;
  private cachedOrder: readonly R[];
  /** Those of all the registries in `cachedOrder`. */
  private movingBases: readonly MovingBase<R>[] = [];

  constructor(readonly registry: R) {
    this.cachedOrder = [registry];
  }

  get bases(): readonly R[] {
    this.follow();
    return this.resolved;
  }

  /** The moving base stays in its place if it is listed, and else goes last. */
  setBases(bases: readonly R[]): void {
    this.follow();
    this.refuseCycleThrough(bases);
    const declared = bases.map((base) => (base === this.found ? MOVING : base));
    this.declare(this.movingBase && !declared.includes(MOVING) ? [...declared, MOVING] : declared);
  }

  setMovingBase(movingBase: MovingBase<R>): void {
    this.movingBase = movingBase;
    this.declare([MOVING]);
  }

  /** Takes bases that are known to close no cycle. */
  declare(declared: readonly DeclaredBase<R>[]): void {
    this.declared = declared;
    this.resolved = [...new Set(declared.flatMap((base) => (base === MOVING ? (this.found ?? []) : base)))];
    for (const base of this.resolved) base[lineage].isBase = true;
    this.rebasedAt = ++clock.now;
  }

  refuseCycleThrough(bases: readonly R[]): void {
    // Only a registry that is a base already, or may be found as a moving one, can close a cycle.
    if (!this.isBase && !this.movingBase && !bases.includes(this.registry)) return;
    linearize(this.registry, (each) => (each === this.registry ? bases : each[lineage].bases));
  }

  /** The registry and its bases, in C3 order. It is the same array for as long as that holds. */
  get order(): readonly R[] {
    if (this.checkedAt === clock.now && !this.mayHaveMoved()) return this.cachedOrder;
    if (this.isOutdated()) this.computeOrder();
    this.checkedAt = clock.now;
    return this.cachedOrder;
  }

  get hasMovingBase(): boolean {
    return this.movingBases.length > 0;
  }

  mayHaveMoved(): boolean {
    const { movingBases } = this;
    for (let index = 0; index < movingBases.length; index++) {
      if (movingBases[index]!.mayHaveMoved()) return true;
    }
    return false;
  }

  private follow(): void {
    if (!this.movingBase?.mayHaveMoved()) return;
    const found = this.movingBase.find();
    if (found === this.found) return;
    this.found = found;
    this.declare(this.declared);
  }

  /** It stops at the first change, as the old order may go on with registries that are no longer bases. */
  private isOutdated(): boolean {
    return this.cachedOrder.some((registry) => {
      registry[lineage].follow();
      return registry[lineage].rebasedAt > this.orderedAt;
    });
  }

  private computeOrder(): void {
    this.movingBase?.refuseCycle();
    this.cachedOrder = linearize(this.registry, (each) => each[lineage].bases);
    this.movingBases = this.cachedOrder.flatMap((each) => each[lineage].movingBase ?? []);
    this.orderedAt = clock.now;
  }
}
