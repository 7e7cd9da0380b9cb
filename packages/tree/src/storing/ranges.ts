type Range = [low: number, high: number];

/** A union of stretches of numbers. */
export class Ranges {
  /** In order, and no two touch. */
  private readonly ranges: Range[] = [];

  add(low: number, high: number): void {
    const { ranges } = this;
    const start = this.firstReaching(low);
    let end = start;
    while (end < ranges.length && ranges[end]![0] <= high) end++;
    const isAlone = start === end;
    const joined: Range = isAlone
      ? [low, high]
      : [Math.min(low, ranges[start]![0]), Math.max(high, ranges[end - 1]![1])];
    ranges.splice(start, end - start, joined);
  }

  covers(low: number, high: number): boolean {
    const range = this.ranges[this.firstReaching(high)];
    return range !== undefined && range[0] <= low;
  }

  private firstReaching(number: number): number {
    let [from, to] = [0, this.ranges.length];
    while (from < to) {
      const middle = (from + to) >>> 1;
      if (this.ranges[middle]![1] < number) from = middle + 1;
      else to = middle;
    }
    return from;
  }
}
