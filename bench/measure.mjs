// One contender of one case, in a process of its own. It times a batch whenever `turns.mjs` asks for one.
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

let count = 1;
while (around(() => timeBatch(count)) < BATCH_NS) count *= 2;

process.on('message', () => process.send(around(() => timeBatch(count)) / count));
process.send(batches);
