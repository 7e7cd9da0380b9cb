// How the process ends: when its work is done, at Ctrl-C, or when nobody reads its output any more.
import { constants } from 'node:os';
import { sentenceOf } from './errors.js';
import { tell } from './output.js';
import { hideProgress } from './progress.js';

/** In milliseconds. What has not stopped by then is cut off, and the database rolls it back. */
const TIME_TO_STOP = 2000;

const stopping = new AbortController();

/** Aborted when the work is to stop early. What fails after that is not told. */
export const signal: AbortSignal = stopping.signal;

function stop(status: typeof process.exitCode): void {
  if (signal.aborted) return;
  process.exitCode = status;
  stopping.abort();
  setTimeout(() => process.exit(), TIME_TO_STOP);
}

function fail(error: unknown): void {
  if (!signal.aborted) tell(sentenceOf(error));
  stop(1);
}

export function watchForTheEnd(): void {
  for (const name of ['SIGINT', 'SIGTERM'] as const) process.on(name, () => stop(128 + constants.signals[name]));
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') stop(process.exitCode);
    else fail(error);
  });
  // There is nowhere left to tell of it.
  process.stderr.on('error', () => {});
  process.on('uncaughtException', fail);
  process.on('exit', hideProgress);
  // Node would end with 0, as if the work were done.
  process.once('beforeExit', () => fail('The module of --app, or a plugin, waits for something that cannot come.'));
}

/** The module of `--app` may have left timers or connections, which would keep the process alive. */
export function end(): void {
  process.stderr.write('', () => process.exit());
}
