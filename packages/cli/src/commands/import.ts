import { addAbortSignal } from 'node:stream';
import type { Command } from '../calling/command.js';
import { signal } from '../terminal/ending.js';
import { showProgress } from '../terminal/progress.js';
import { counted } from '../terminal/text.js';
import { buildIndexes } from './reindex.js';

export const importCommand: Command = {
  name: 'import',
  operands: ['FILE'],
  flags: {
    into: { value: 'PATH', isRequired: true, help: 'The node that gets it as a child.' },
    name: { value: 'NAME', help: 'The name of its top, in place of the one that it had.' },
    'no-acls': { help: 'Leave the lists of permissions out.' },
  },
  help: 'Add an export from a file, or from standard input for -.',
  async run({ operands, flags, app, open, answer }) {
    const store = await open({ setUp: app !== undefined });
    // An index that is not built cannot tell that a unique value is taken.
    if (app?.reindex !== false) await buildIndexes(store);
    const result = await store.import(operands[0] === '-' ? addAbortSignal(signal, process.stdin) : operands[0]!, {
      into: flags.get('into')!,
      name: flags.get('name'),
      acls: !flags.has('no-acls'),
      signal,
      onProgress: showProgress,
    });
    const { path, nodes, emptiedLinks, newUuids } = result;
    await answer(result, [
      `Imported ${counted(nodes, 'node')} at ${path}.`,
      ...(emptiedLinks > 0 ? [`Emptied ${counted(emptiedLinks, 'link')} that led outside.`] : []),
      ...(newUuids > 0 ? [`Replaced ${counted(newUuids, 'uuid')} that the store had already.`] : []),
    ]);
  },
};
