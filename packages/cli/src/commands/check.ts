import type { Command } from '../calling/command.js';
import { signal } from '../terminal/ending.js';
import { tell } from '../terminal/output.js';
import { showProgress } from '../terminal/progress.js';
import { sentenceOf } from '../terminal/errors.js';

export const check: Command = {
  name: 'check',
  flags: { links: { help: 'Also list the links whose target has gone.' } },
  help: 'List what is wrong, and exit with 1 if anything is.',
  async run({ flags, app, open, answer }) {
    const store = await open();
    const classes = app !== undefined;
    const findings = await store.check({ links: flags.has('links'), classes, signal, onProgress: showProgress });
    if (findings.length > 0) process.exitCode = 1;
    if (!classes) tell('Without --app, this left out whether the classes can read their records, and the indexes.');
    const lines = findings.map(({ kind, id, path, message }) => `${kind}  ${path ?? id}  ${sentenceOf(message)}`);
    await answer(findings, findings.length > 0 ? lines : ['Found nothing wrong.']);
  },
};
