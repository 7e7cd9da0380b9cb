import { setTimeout } from 'node:timers/promises';
import type { Commit, LoggedChange, Store } from '@adaptree/store';
import { wholeNumber } from '../calling/arguments.js';
import type { Command } from '../calling/command.js';
import { signal } from '../terminal/ending.js';
import { jsonArray, print } from '../terminal/output.js';

/** In milliseconds. A consumer would hear sooner, but would leave its name in the store. */
const ASK_EVERY = 500;

function lineOf({ kind, id, type, path, previousPath, fields, annotations, acls }: LoggedChange): string {
  const place = kind === 'moved' ? `${previousPath} -> ${path}` : (path ?? previousPath ?? id);
  const parts = kind === 'added' ? [] : [...fields, ...annotations, ...acls];
  return `  ${kind} ${place}  ${type}${parts.length > 0 ? `  (${parts.join(', ')})` : ''}`;
}

function linesOf({ number, time, caller, note, changes, messages }: Commit): string[] {
  return [
    [String(number), time.toISOString(), caller && `by ${caller}`, note].filter(Boolean).join('  '),
    ...changes.map(lineOf),
    ...messages.map(({ topic, data }) => `  message ${topic}  ${JSON.stringify(data) ?? ''}`.trimEnd()),
  ];
}

async function* commitsAfter(store: Store, start: number | undefined, follows: boolean): AsyncIterable<Commit[]> {
  for (let after = start; ;) {
    signal.throwIfAborted();
    const page = await store.commits({ after });
    after = page.at(-1)?.number ?? after;
    if (page.length > 0) yield page;
    else if (follows) await setTimeout(ASK_EVERY, undefined, { signal });
    else return;
  }
}

async function* flattened(pages: AsyncIterable<Commit[]>): AsyncIterable<Commit> {
  for await (const page of pages) yield* page;
}

export const log: Command = {
  name: 'log',
  flags: {
    after: { value: 'N', help: 'Begin after the commit of this number.' },
    follow: { help: 'Go on with new commits, until Ctrl-C. With --json, each is one line.' },
  },
  help: 'List the commits.',
  async run({ flags, open }) {
    const after = wholeNumber(flags, 'after');
    const pages = commitsAfter(await open(), after, flags.has('follow'));
    if (flags.has('json') && !flags.has('follow')) return print(jsonArray(flattened(pages)));
    for await (const page of pages) {
      await print(page.flatMap((commit) => (flags.has('json') ? JSON.stringify(commit) : linesOf(commit))));
    }
  },
};
