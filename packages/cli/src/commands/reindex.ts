import type { Store } from '@adaptree/store';
import type { Command } from '../calling/command.js';
import { signal } from '../terminal/ending.js';
import { showProgress } from '../terminal/progress.js';

export function buildIndexes(store: Store): Promise<void> {
  return store.reindex({ signal, onProgress: ({ indexed, total }) => showProgress?.({ done: indexed, total }) });
}

export const reindex: Command = {
  name: 'reindex',
  flags: { 'drop-others': { help: 'Then remove the indexes that the program does not have.' } },
  help: 'Build the indexes that are new or behind.',
  needsAppFor: 'the classes and the indexes',
  async run({ flags, app, open, answer }) {
    const store = await open();
    await buildIndexes(store);
    if (flags.has('drop-others')) await store.dropOtherIndexes();
    const indexes = (app?.indexes ?? []).map(({ id }) => id);
    const done = indexes.length > 0 ? `Up to date: ${indexes.join(', ')}.` : 'The program has no indexes.';
    await answer({ indexes }, [done]);
  },
};
