import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

setFlagsFromString('--expose-gc');
const gc = runInNewContext('gc');

/** Collects garbage. It waits first, as a `WeakRef` holds its target until the end of the turn that made it. */
export async function collectGarbage() {
  for (let round = 0; round < 3; round++) {
    await new Promise((resolve) => setTimeout(resolve));
    gc();
  }
}

/** How many bytes more the heap holds after `fn` than before. */
export async function heapGrowth(fn) {
  await collectGarbage();
  const before = process.memoryUsage().heapUsed;
  await fn();
  await collectGarbage();
  return process.memoryUsage().heapUsed - before;
}
