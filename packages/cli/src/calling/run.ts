import { openStore, type Store } from '@adaptree/store';
import { signal } from '../terminal/ending.js';
import { print, printJson } from '../terminal/output.js';
import { loadApp } from './app.js';
import type { Arguments } from './arguments.js';
import type { Command } from './command.js';
import { isPostgres, locationOf, optionsFor } from './stores.js';

export async function run(command: Command, { operands: [first, ...operands], flags }: Arguments): Promise<void> {
  const appFile = flags.get('app');
  const app = appFile === undefined ? undefined : await loadApp(appFile);
  // The module may have read DATABASE_URL from a file.
  const location = locationOf(first!);
  const isSchemaForTarget = command.name === 'copy' && !isPostgres(location) && isPostgres(locationOf(operands[0]!));
  const options = optionsFor(location, app, isSchemaForTarget ? undefined : flags.get('schema'));
  let store: Store | undefined;
  try {
    await command.run({
      operands,
      flags,
      app,
      async open(more) {
        signal.throwIfAborted();
        store = await openStore(location, { ...options, ...more });
        return store;
      },
      answer: (value, lines) => (flags.has('json') ? printJson(value) : print(lines)),
    });
  } finally {
    await store?.close();
  }
}
