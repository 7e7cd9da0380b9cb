// All that the program prints passes through here, and so through `printable`.
import { Writable } from 'node:stream';
import { hideProgress } from './progress.js';
import { printable } from './text.js';

const LINES_AT_ONCE = 1000;

let failure: NodeJS.ErrnoException | undefined;

/** Whether the reader of standard output has gone, which is no failure of ours. */
export function isPipeClosed(): boolean {
  return failure?.code === 'EPIPE';
}

/** It waits for the reader, so that a slow one does not fill our memory. */
function write(text: string): Promise<void> {
  if (process.stdout.isTTY) hideProgress();
  return new Promise((resolve, reject) => {
    process.stdout.write(text, (error) => {
      if (!error) return resolve();
      failure ??= error;
      reject(error);
    });
  });
}

/** Prints results. */
export async function print(lines: Iterable<string> | AsyncIterable<string>): Promise<void> {
  const batch: string[] = [];
  for await (const line of lines) {
    batch.push(`${printable(line)}\n`);
    if (batch.length === LINES_AT_ONCE) await write(batch.splice(0).join(''));
  }
  if (batch.length > 0) await write(batch.join(''));
}

export function printJson(value: unknown): Promise<void> {
  return print(JSON.stringify(value, undefined, 2).split('\n'));
}

/** The lines of a JSON array that need not fit in memory. */
export async function* jsonArray(items: Iterable<unknown> | AsyncIterable<unknown>): AsyncIterable<string> {
  yield '[';
  let held: string | undefined;
  for await (const item of items) {
    if (held !== undefined) yield `  ${held},`;
    held = JSON.stringify(item);
  }
  if (held !== undefined) yield `  ${held}`;
  yield ']';
}

/** Standard output as a stream of JSON Lines that may be ended. A pipe, too, may lead to a terminal. */
export function jsonLinesOutput(): Writable {
  return new Writable({
    decodeStrings: false,
    write(text: string, _encoding, done) {
      write(text.split('\n').map(printable).join('\n')).then(() => done(), done);
    },
  });
}

/** Says something that is no result, on standard error. */
export function tell(sentence: string): void {
  hideProgress();
  process.stderr.write(`adaptree: ${printable(sentence)}\n`);
}
