import { badArgument } from '@adaptree/interface/internal';
import { checkInteger, clamp, fromStart } from '../structure/positions.js';

/** An end or the step of a slice. `undefined` and `null` leave it open, as `None` does in Python. */
export type SliceBound = number | null | undefined;

/** The indexes that a slice selects, by Python's rules. */
export function sliceIndexes(length: number, start: SliceBound, end: SliceBound, step: SliceBound): number[] {
  const stride = checkInteger(step ?? 1, 'The step of a slice');
  if (stride === 0) throw badArgument('The step of a slice', 'other than zero', step);
  const [least, most] = stride > 0 ? [0, length] : [-1, length - 1];
  const bound = (given: SliceBound, open: number): number =>
    given == null ? open : clamp(Math.abs(given) === Infinity ? given : fromStart(given, length), least, most);
  const stop = bound(end, stride > 0 ? most : least);
  const indexes: number[] = [];
  for (let index = bound(start, stride > 0 ? least : most); (stop - index) * stride > 0; index += stride) {
    indexes.push(index);
  }
  return indexes;
}
