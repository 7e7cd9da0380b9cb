import { badArgument, checkOptions } from '@adaptree/interface/internal';
import type { TransactionHost } from '../transaction/host.js';
import { readTables } from '../transaction/upkeep.js';
import type { PruneOptions, PruneResult } from '../types.js';
import { pruneHistory } from './history.js';
import { pruneLog } from './log.js';
import { pruneTrash } from './trash.js';

/** The latest time that is old enough. */
function cutOffOf(options: PruneOptions, part: keyof PruneOptions): number | undefined {
  const age = options[part];
  if (age === undefined) return undefined;
  if (typeof age === 'number' && age >= 0) return Math.max(-1, Math.floor(Date.now() - age));
  throw badArgument(`store.prune: ${part}`, 'an age in milliseconds that is not negative', age);
}

export async function prune(host: TransactionHost, options: PruneOptions): Promise<PruneResult> {
  checkOptions(options, 'store.prune: the options', ['log', 'trash', 'history']);
  const [log, history] = [cutOffOf(options, 'log'), cutOffOf(options, 'history')];
  const trash = cutOffOf(options, 'trash');
  await readTables(host, async ({ layout }) => layout.requireFormat(2, 'store.prune()'));
  return {
    trash: trash === undefined ? 0 : await pruneTrash(host, trash),
    history: history === undefined ? 0 : await pruneHistory(host, history),
    ...(log === undefined ? { log: 0, heldBy: [] } : await pruneLog(host, log)),
  };
}
