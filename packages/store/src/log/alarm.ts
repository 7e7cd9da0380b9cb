/** A wait that others can cut short. A ring that comes while nobody waits ends the next wait. */
export class Alarm {
  hasRung = false;
  private wake: (() => void) | undefined = undefined;

  ring(): void {
    this.hasRung = true;
    this.wake?.();
  }

  async wait(milliseconds: number): Promise<void> {
    if (this.hasRung) return;
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.wake = resolve;
      timer = setTimeout(resolve, milliseconds);
    });
    clearTimeout(timer);
  }
}
