// `store.copyTo`. Rows are copied as they are, so no class needs to be registered for it.
import { InvalidArgumentError } from '@adaptree/interface';
import { checkFunction, checkOptions } from '@adaptree/interface/internal';
import { within, type Connection, type Engine } from '../engines/engine.js';
import { IN_MEMORY, openEngine } from '../engines/open-engine.js';
import { StoreError, StoreFormatError } from '../errors.js';
import { inspect } from '../set-up/inspect.js';
import { createTables, saveSettings } from '../set-up/own-tables.js';
import { withLayout, type Layout } from '../tables/layout.js';
import { NODES, ownTablesOf, STORE } from '../tables/own-tables.js';
import type { StoreCopyOptions, TableDefinition } from '../types.js';
import { continueLog } from './log.js';
import { copyNodes } from './nodes.js';
import { copyPluginTables, refuseOtherTables, tablesToCopy } from './plugin-tables.js';
import { copyTable } from './table.js';

/** The layout of a target that has a store's tables already, which must be empty ones of the same format. */
async function inspectTarget(to: Connection, label: string, format: number): Promise<Layout | undefined> {
  const { layout, hasRoot } = await inspect(to, label);
  if (hasRoot) throw new StoreError(`${label} holds a tree already. Copy into a database that has no root.`);
  if (!layout) return undefined;
  const leftOver = (what: string): Error =>
    new StoreFormatError(`The target has no root, but ${what}. Drop the store's tables there.`);
  if (layout.format !== format) throw leftOver(`the tables of store format ${layout.format}, not ${format}`);
  for (const { name } of ownTablesOf(format)) {
    const rows = name === STORE.name ? [] : await to.query(`SELECT 1 FROM ${name} LIMIT 1`);
    if (rows.length > 0) throw leftOver('other rows of a store');
  }
  return layout;
}

export async function copyStore(
  source: Engine,
  definitions: readonly TableDefinition[],
  url: string,
  options: StoreCopyOptions,
): Promise<void> {
  checkOptions(options, 'store.copyTo: the options', ['onProgress', 'ignoreOtherTables', 'schema', 'pool']);
  if (options.onProgress !== undefined) checkFunction(options.onProgress, 'store.copyTo: onProgress');
  if (url === IN_MEMORY) throw new InvalidArgumentError("A copy in ':memory:' could not be opened. Copy into a file.");
  const target = await openEngine(url, options, true);
  try {
    await within(source, 'read', async (from) => {
      const { layout, tableNames } = await inspect(from, source.label);
      if (!layout) throw new StoreFormatError(`${source.label} has lost its tables. Restore it from a backup.`);
      const { format, settings } = layout;
      const pluginTables = tablesToCopy(layout, definitions);
      if (options.ignoreOtherTables !== true) refuseOtherTables(layout, tableNames, pluginTables);
      // A target that is in use is refused without waiting for its writers.
      await within(target, 'read', (to) => inspectTarget(to, target.label, format));

      await within(target, 'setUp', async (to) => {
        const made = (await inspectTarget(to, target.label, format)) ?? (await createTables(to, target.label, format));
        await copyNodes(withLayout(from, layout), withLayout(to, made), options.onProgress);
        for (const { name } of ownTablesOf(format)) {
          if (name !== STORE.name && name !== NODES.name) await copyTable(from, name, to, name);
        }
        if (format > 1) {
          await continueLog(to);
          const tables = await copyPluginTables(from, to, pluginTables, made.settings.tables ?? []);
          await saveSettings(to, made, { ...settings, tables });
        }
        await to.commit();
      });
    });
  } finally {
    await target.close();
  }
}
