// A machine's speed can drift threefold within a minute, so contenders take turns after every batch of some 20 ms.
import { fork } from 'node:child_process';

export function median(numbers) {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
}

function nextMessage(child) {
  return new Promise((resolve, reject) => {
    const fail = (code) => reject(new Error(`${child.spawnargs.join(' ')} ended with ${code}.`));
    child.once('exit', fail);
    child.once('message', (message) => {
      child.off('exit', fail);
      resolve(message);
    });
  });
}

async function start(caseName, name) {
  const script = new URL('measure.mjs', import.meta.url);
  // A peer may print something of its own.
  const child = fork(script, [caseName, name], { stdio: ['ignore', 'ignore', 'inherit', 'ipc'] });
  return { name, child, batches: await nextMessage(child), times: [] };
}

/** One round of a case, with a new process for each contender. It gives their median nanoseconds, by name. */
export async function takeTurns(caseName, names) {
  const runners = [];
  try {
    for (const name of names) runners.push(await start(caseName, name));
    const batches = Math.max(...runners.map((runner) => runner.batches));
    for (let batch = 0; batch < batches; batch++) {
      for (const { child, times } of runners) {
        child.send('batch');
        times.push(await nextMessage(child));
      }
    }
    // The first batches warm up.
    return Object.fromEntries(runners.map(({ name, times }) => [name, median(times.slice(batches / 5))]));
  } finally {
    for (const { child } of runners) child.kill();
  }
}
