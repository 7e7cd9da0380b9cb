// The handlers of a commit run until they change nothing that one of them hears of.
import { mayBeHeard } from '@adaptree/component/internal';
import { abridge, describe } from '@adaptree/interface/internal';
import type { Sql } from '../engines/dialect.js';
import { StoreError } from '../errors.js';
import type { LoadedTree } from '../nodes/loaded-tree.js';
import type { Loader } from '../nodes/loader.js';
import type { Change } from '../types.js';
import { ChangeSet } from './change-set.js';
import { Draft } from './draft.js';
import { makeDraft } from './drafting.js';
import { Hearing, type Call } from './hearing.js';
import { OWN_CHANGE } from './on-commit.js';
import { settleOrders } from './order.js';

const MOST_ROUNDS = 20;
const MOST_NAMED = 10;

/** What the rounds need of the attempt that is about to commit. */
export interface Committing extends Sql {
  readonly tree: LoadedTree;
  readonly loader: Loader;
  /** Runs the `beforeCommit`s that have not run, if there are any. */
  runBeforeCommit(): Promise<void> | undefined;
  /** Runs a handler as the only caller of the transaction, and waits for the calls that it has made. */
  runHandler(handler: () => unknown): Promise<unknown>;
}

function describeChange({ kind, id, path, previousPath, fields, annotations, acls }: Change): string {
  const names = [...fields, ...annotations, ...acls].map((name) => describe(name));
  return `${abridge(path ?? previousPath ?? id)} (${[kind, ...names].join(', ')})`;
}

function keepsChanging(calls: readonly Call[]): Error {
  const changes = [...new Set(calls.map(({ change }) => change))];
  const named = changes.slice(0, MOST_NAMED).map(describeChange);
  if (changes.length > MOST_NAMED) named.push(`${changes.length - MOST_NAMED} more`);
  const problem = `After ${MOST_ROUNDS} rounds, the handlers of onCommit() still change ${named.join('; ')}.`;
  return new StoreError(`${problem} Let each handler look at change.fields, and leave its own changes alone.`);
}

/** Gives the changes from the stored tree to the one that the handlers have left. */
export async function runRounds(attempt: Committing): Promise<ChangeSet> {
  const { tree } = attempt;
  const stored = new Draft(tree);
  let before = stored;
  for (let round = 1; ; round++) {
    const hooks = attempt.runBeforeCommit();
    if (hooks) await hooks;
    const after = makeDraft(tree);
    const changeSet = new ChangeSet(before, after);
    const calls = mayBeHeard(OWN_CHANGE) ? await callsOf(attempt, changeSet) : [];
    if (calls.length === 0) return round === 1 ? changeSet : new ChangeSet(stored, after);
    if (round > MOST_ROUNDS) throw keepsChanging(calls);
    for (const { handler, change } of calls) await attempt.runHandler(() => handler.call(change.node, change));
    before = after;
  }
}

async function callsOf(attempt: Committing, changeSet: ChangeSet): Promise<Call[]> {
  await settleOrders(attempt, changeSet.before, changeSet.after);
  return new Hearing(changeSet).calls(attempt.loader);
}
