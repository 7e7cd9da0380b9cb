/** Lets a number of callers in at once, and the others in the order in which they came. */
export class Semaphore {
  private readonly waiting = new Set<() => void>();
  private taken = 0;
  private onIdle: (() => void) | undefined = undefined;

  constructor(readonly permits: number) {}

  /** How many callers could come in without waiting. It is negative by the number that wait. */
  get available(): number {
    return this.permits - this.taken - this.waiting.size;
  }

  /** `undefined` if there is no need to wait. */
  acquire(): Promise<void> | undefined {
    if (this.available <= 0) return new Promise((resolve) => this.waiting.add(resolve));
    this.taken++;
    return undefined;
  }

  release(): void {
    if (this.waiting.size > 0) {
      const next = this.waiting.values().next().value!;
      this.waiting.delete(next);
      next();
    } else {
      this.taken--;
      if (this.taken === 0) this.onIdle?.();
    }
  }

  /** For one caller, at the end. */
  async untilIdle(): Promise<void> {
    if (this.taken > 0) await new Promise<void>((resolve) => (this.onIdle = resolve));
  }
}
