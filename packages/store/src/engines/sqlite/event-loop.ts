// SQLite answers at once, so a loop of awaited transactions or statements would keep timers and requests from running.
// The clock and the timers are Node's own, which a test's fake ones do not stop.
import { performance } from 'node:perf_hooks';
import { setImmediate } from 'node:timers/promises';

let nextTurn: Promise<void> | undefined;
let waitingSince = 0;

function noteTurn(): void {
  nextTurn = undefined;
}

/** The event loop's next turn, if it has been due for this many milliseconds. */
export function overdueTurn(milliseconds: number): Promise<void> | undefined {
  if (nextTurn) return performance.now() - waitingSince > milliseconds ? nextTurn : undefined;
  waitingSince = performance.now();
  nextTurn = setImmediate().then(noteTurn);
  return undefined;
}
