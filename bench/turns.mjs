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

async function start({ script, args }) {
  // A peer may print something of its own.
  const child = fork(script, args, { stdio: ['ignore', 'ignore', 'inherit', 'ipc'] });
  return { child, batches: await nextMessage(child), times: [] };
}

/** Runs each `{ script, args }` in a new process, and gives the median nanoseconds of its operation. */
export async function takeTurns(programs) {
  const runners = [];
  try {
    for (const program of programs) runners.push(await start(program));
    const batches = Math.max(...runners.map((runner) => runner.batches));
    for (let batch = 0; batch < batches; batch++) {
      for (const { child, times } of runners) {
        child.send('batch');
        times.push(await nextMessage(child));
      }
    }
    // The first batches warm up.
    return runners.map(({ times }) => median(times.slice(batches / 5)));
  } finally {
    for (const { child } of runners) child.kill();
  }
}
