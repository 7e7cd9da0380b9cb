import type { Command } from '../calling/command.js';
import { signal } from '../terminal/ending.js';
import { jsonLinesOutput } from '../terminal/output.js';
import { showProgress } from '../terminal/progress.js';

export const exportCommand: Command = {
  name: 'export',
  operands: ['[PATH]'],
  help: 'Write a subtree, or all, to standard output as JSON Lines.',
  async run({ operands: [path], open }) {
    const store = await open();
    await store.export(jsonLinesOutput(), { path, signal, onProgress: showProgress });
  },
};
