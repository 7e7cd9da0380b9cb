const WIDTH = 20;
const DRAW_EVERY = 100;

let isShown = false;
let drawnAt = -Infinity;

function barOf(done: number, total: number): string {
  if (!(total > 0 && Number.isFinite(total))) return String(done);
  const share = Math.min(1, done / total);
  const bar = '#'.repeat(Math.floor(share * WIDTH)).padEnd(WIDTH, '-');
  return `[${bar}] ${Math.floor(share * 100)}%  ${done} of ${total}`;
}

function draw({ done, total }: { done: number; total: number }): void {
  const { stderr } = process;
  if (performance.now() - drawnAt < DRAW_EVERY) return;
  drawnAt = performance.now();
  isShown = true;
  stderr.cursorTo(0);
  // A line that wrapped could not be drawn over.
  stderr.write(barOf(done, total).slice(0, (stderr.columns || 80) - 1));
  stderr.clearLine(1);
}

/** Draws a bar on standard error. Where that is no terminal there is none, so that no call counts its rows in vain. */
export const showProgress = process.stderr.isTTY && process.env.TERM !== 'dumb' ? draw : undefined;

export function hideProgress(): void {
  if (!isShown) return;
  isShown = false;
  process.stderr.cursorTo(0);
  process.stderr.clearLine(1);
}
