import type { Command } from '../calling/command.js';
import { signal } from '../terminal/ending.js';
import { showProgress } from '../terminal/progress.js';
import { counted } from '../terminal/text.js';

export const migrate: Command = {
  name: 'migrate',
  help: "Write every record of an older version in today's form.",
  needsAppFor: 'the classes',
  async run({ open, answer }) {
    const result = await (await open()).migrate({ signal, onProgress: showProgress });
    const { migrated, failed } = result;
    if (failed > 0) process.exitCode = 1;
    await answer(result, [
      `Migrated ${counted(migrated, 'record')}.`,
      ...(failed > 0 ? [`Could not migrate ${counted(failed, 'record')}.`] : []),
    ]);
  },
};
