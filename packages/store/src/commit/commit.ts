// A commit: the handlers' rounds, which give the change set, and then the steps that read it.
import { writeAclTables } from './acls.js';
import type { ChangeSet } from './change-set.js';
import { writeLogAndHistory, type Logging } from './logging.js';
import { settleOrders } from './order.js';
import { deleteRowsOfUnstored } from './plugin-rows.js';
import { runRounds, type Committing } from './rounds.js';
import { writeRows } from './write.js';

/** It writes what follows from the changes, and gives no promise if it has nothing to do. The tree no longer changes. */
type Step = (sql: Logging, changeSet: ChangeSet) => Promise<void> | undefined;

const STEPS: readonly Step[] = [deleteRowsOfUnstored, writeRows, writeAclTables, writeLogAndHistory];

/** The catalog finds its entries while the tree is open, and gives the step that writes and judges them. */
interface Indexing {
  prepareIndexing(changeSet: ChangeSet): Promise<() => Promise<void>>;
}

/** All of a commit but the database's own. */
export async function writeChanges(attempt: Committing & Indexing & Logging): Promise<ChangeSet> {
  const changeSet = await runRounds(attempt);
  const { before, after } = changeSet;
  const hasIndexes = Boolean(attempt.layout.settings.indexes?.length);
  const writeIndexes = hasIndexes && !after.isEmpty ? await attempt.prepareIndexing(changeSet) : undefined;
  attempt.tree.end();
  // It reads the positions as they were, so it comes before any step.
  if (after.listings.size > 0) await settleOrders(attempt, before, after);
  for (const step of STEPS) {
    const writing = step(attempt, changeSet);
    if (writing) await writing;
  }
  if (writeIndexes) await writeIndexes();
  return changeSet;
}
