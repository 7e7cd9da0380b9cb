/** First in, first out, in constant time, which `shift` on a long array is not. */
export class Queue<T> {
  private incoming: T[] = [];
  private outgoing: T[] = [];

  get isEmpty(): boolean {
    return this.incoming.length === 0 && this.outgoing.length === 0;
  }

  add(item: T): void {
    this.incoming.push(item);
  }

  take(): T | undefined {
    if (this.outgoing.length === 0) [this.outgoing, this.incoming] = [this.incoming.reverse(), this.outgoing];
    return this.outgoing.pop();
  }

  /** Takes back the last `add`, before anything else was taken. */
  retract(): void {
    this.incoming.pop();
  }
}
