// The options `log` and `history`, which are settings of the database.
import { badArgument, checkOptions, describe, isObject } from '@adaptree/interface/internal';
import { StoreError } from '../errors.js';
import { expireUpTo, numberAll, selectLogState } from '../tables/commits.js';
import { selectConsumers } from '../tables/consumers.js';
import type { Sql } from '../engines/dialect.js';
import type { StoreOptions } from '../types.js';
import type { SettingsChange } from './set-up.js';

const KEEP = 100;

async function endLog(sql: Sql): Promise<void> {
  const names = (await selectConsumers(sql)).map(({ name }) => describe(name));
  if (names.length > 0) {
    const problem = `The log cannot be switched off while it has consumers: ${names.join(', ')}.`;
    throw new StoreError(`${problem} Call store.dropConsumer() for each first.`);
  }
  await numberAll(sql);
  // One number stands for all that goes unlogged, so that even a reader who had caught up hears of the gap.
  await expireUpTo(sql, (await selectLogState(sql)).last + 1);
}

export function logSetting(log: StoreOptions['log']): SettingsChange {
  if (log !== undefined && typeof log !== 'boolean') throw badArgument('openStore: log', 'true or false', log);
  return {
    isDue(layout) {
      if (log) layout.requireFormat(2, 'The option `log`');
      return log !== undefined && log !== (layout.settings.log ?? false);
    },
    async apply(connection, settings) {
      if (!log) await endLog(connection);
      return { ...settings, log: log || undefined };
    },
  };
}

function keepOf(history: StoreOptions['history']): number | undefined {
  if (history === undefined || history === false) return undefined;
  if (history === true) return KEEP;
  if (!isObject(history)) throw badArgument('openStore: history', 'true, false or { keep }', history);
  checkOptions(history, 'openStore: history', ['keep']);
  const { keep = KEEP } = history;
  // JSON has no `Infinity`.
  if (keep === Infinity) return Number.MAX_SAFE_INTEGER;
  if (Number.isSafeInteger(keep) && keep >= 0) return keep;
  throw badArgument('openStore: history.keep', 'a whole number that is not negative, or Infinity', keep);
}

export function historySetting(history: StoreOptions['history']): SettingsChange {
  const keep = keepOf(history);
  return {
    isDue(layout) {
      if (history) layout.requireFormat(2, 'The option `history`');
      return history !== undefined && keep !== layout.settings.history?.keep;
    },
    apply: async (_connection, settings) => ({ ...settings, history: keep === undefined ? undefined : { keep } }),
  };
}
