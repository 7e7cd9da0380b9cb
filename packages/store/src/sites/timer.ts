/** The longest delay that `setTimeout` takes. */
const LONGEST_DELAY = 2 ** 31 - 1;

/** Calls back once, after a delay of any length. It does not keep the process alive. */
export class Timer {
  private timeout: NodeJS.Timeout | undefined = undefined;

  constructor(
    delay: number,
    private readonly callback: () => void,
  ) {
    this.wait(delay);
  }

  cancel(): void {
    clearTimeout(this.timeout);
  }

  private wait(delay: number): void {
    const rest = delay - LONGEST_DELAY;
    const next = rest > 0 ? () => this.wait(rest) : this.callback;
    this.timeout = setTimeout(next, Math.min(delay, LONGEST_DELAY)).unref();
  }
}
