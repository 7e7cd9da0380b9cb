// Times one contender of one case, and prints nanoseconds per operation. `run.mjs` starts this once for each.
const [caseName, contender] = process.argv.slice(2);
const { contenders } = await import(`./cases/${caseName}.mjs`);
const operation = await contenders[contender]();

const BATCH_NS = 20e6;
const { batches = 25, around = (fn) => fn() } = operation;

// The last result is kept, so that the optimiser cannot leave out the work that makes it.
function timeBatch(count) {
  const start = process.hrtime.bigint();
  let result;
  for (let i = 0; i < count; i++) result = operation(i);
  globalThis.lastResult = result;
  return Number(process.hrtime.bigint() - start);
}

function measure() {
  let count = 1;
  while (timeBatch(count) < BATCH_NS) count *= 2;
  const times = Array.from({ length: batches }, () => timeBatch(count) / count);
  // The first batches warm up.
  const settled = times.slice(batches / 5).sort((a, b) => a - b);
  return settled[settled.length >> 1];
}

console.log(around(measure));
