/** Lets a number of callers in at once, and the others in the order in which they came. */
export class Turns {
  private readonly waiting = new Set<() => void>();

  private taken = 0;
  private onAllBack: (() => void) | undefined = undefined;

  constructor(private readonly most: number) {}

  /** `undefined` if there is no need to wait. */
  take(): Promise<void> | undefined {
    if (this.taken >= this.most) return new Promise((resolve) => this.waiting.add(resolve));
    this.taken++;
    return undefined;
  }

  giveBack(): void {
    if (this.waiting.size > 0) {
      const next = this.waiting.values().next().value!;
      this.waiting.delete(next);
      next();
    } else {
      this.taken--;
      if (this.taken === 0) this.onAllBack?.();
    }
  }

  /** For one caller, at the end. */
  async untilAllAreBack(): Promise<void> {
    if (this.taken > 0) await new Promise<void>((resolve) => (this.onAllBack = resolve));
  }
}
