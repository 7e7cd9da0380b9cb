const MOST_ITEMS = 256;
const MOST_WEIGHT = 4_000_000;

/** Cuts a list into batches whose lengths are powers of two, so that few statements have to be prepared for them. */
export function* inBatches<T>(items: readonly T[], weightOf: (item: T) => number = () => 0): Generator<T[]> {
  const isHeavy = (batch: T[]): boolean => batch.reduce((sum, item) => sum + weightOf(item), 0) > MOST_WEIGHT;
  for (let start = 0; start < items.length;) {
    let length = MOST_ITEMS;
    while (length > 1 && (start + length > items.length || isHeavy(items.slice(start, start + length)))) length /= 2;
    yield items.slice(start, start + length);
    start += length;
  }
}

/** `item` a number of times, with commas. */
export function repeated(item: string, times: number): string {
  return Array(times).fill(item).join(', ');
}
