import { existsSync, rmSync, statSync } from 'node:fs';
import type { Command } from '../calling/command.js';
import { isPostgres, locationOf } from '../calling/stores.js';
import { signal } from '../terminal/ending.js';
import { showProgress } from '../terminal/progress.js';
import { counted } from '../terminal/text.js';

/** A SQLite file of one page has no table. */
const PAGE_BYTES = 4096;

/** A copy that is rolled back leaves such a file. One with more, or that is open, is another process's work. */
function removeIfEmpty(file: string): void {
  if (existsSync(file) && statSync(file).size <= PAGE_BYTES && !existsSync(`${file}-wal`)) rmSync(file);
}

export const copy: Command = {
  name: 'copy',
  operands: ['TARGET'],
  flags: {
    'target-schema': { value: 'NAME', help: "The target's schema in PostgreSQL, if it is not that of --schema." },
    'ignore-other-tables': { help: 'Copy even though the tables that --app does not list stay behind.' },
  },
  help: 'Copy the store into a new database, of either engine.',
  async run({ operands, flags, app, open, answer }) {
    const target = locationOf(operands[0]!);
    const schema =
      flags.get('target-schema') ?? (isPostgres(target) ? (flags.get('schema') ?? app?.schema) : undefined);
    const store = await open();
    const isNewFile = !isPostgres(target) && !existsSync(target);
    let nodes = 0;
    await store
      .copyTo(target, {
        ...(schema !== undefined && { schema }),
        ignoreOtherTables: flags.has('ignore-other-tables'),
        onProgress({ copied, total }) {
          signal.throwIfAborted();
          nodes = copied;
          showProgress?.({ done: copied, total });
        },
      })
      .catch((error: unknown) => {
        if (isNewFile) removeIfEmpty(target);
        throw error;
      });
    await answer({ nodes }, [`Copied ${counted(nodes, 'node')}.`]);
  },
};
