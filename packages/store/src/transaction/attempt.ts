import { describe } from '@adaptree/interface/internal';
import { findChanges, isEmpty, type Changes } from '../commit/changes.js';
import { writeChanges } from '../commit/write.js';
import type { Deadline } from '../engines/deadline.js';
import type { Connection, Sql } from '../engines/engine.js';
import { checkStatement } from '../engines/statements.js';
import { ConflictError, ReadOnlyError, StoreFormatError, TransactionEndedError } from '../errors.js';
import { LoadedTree } from '../nodes/loaded-tree.js';
import { Loader, type AtHome } from '../nodes/loader.js';
import type { SiteCache, SiteLoans } from '../sites/site-cache.js';
import type { NodeRow } from '../tables/format.js';
import type { Dialect, SqlValue, Transaction } from '../types.js';
import { Activity } from './activity.js';
import { StoreTransaction } from './transaction.js';

/** What an attempt needs of its store. */
export interface AttemptHost {
  readonly sites: SiteCache;
  readonly atHome: AtHome;
}

function ignore(): void {}

/** One run of a transaction's function, on a connection that it has to itself. Every statement passes through here. */
export class Attempt implements Sql {
  readonly dialect: Dialect;
  readonly tree = new LoadedTree('open');
  readonly loader: Loader;
  readonly beforeCommit: ((tx: Transaction) => unknown)[] = [];
  readonly afterCommit: (() => unknown)[] = [];
  /** The first statement that failed. It ends the attempt, whatever its function makes of it. */
  failure: { error: unknown } | undefined = undefined;
  private readonly loans: SiteLoans;
  /** Who may call the transaction now: its function, a `beforeCommit`, or nobody. */
  private caller: Activity | undefined = undefined;
  private lastCall: Promise<unknown> | undefined = undefined;
  private isInCall = false;
  private hasEnded = false;

  constructor(
    readonly host: AttemptHost,
    private readonly connection: Connection,
    private readonly deadline: Deadline,
    readonly isRead: boolean,
  ) {
    this.dialect = connection.dialect;
    this.loans = host.sites.openLoans();
    this.loader = new Loader(this.tree, this, this.loans, host.atHome);
  }

  /** Runs the function, and commits. */
  async run<T>(fn: (tx: Transaction) => T | PromiseLike<T>): Promise<T> {
    try {
      const { result, changes } = await this.deadline.race(this.prepare(fn));
      this.checkUsable();
      // A read has nothing to lose, so it does not wait for the end of its transaction.
      if (!this.isRead) await this.connection.commit().catch((error) => this.fail(error));
      for (const { id } of changes.removed) this.host.sites.dropFrom(id);
      return result;
    } catch (error) {
      this.tree.abandon();
      throw this.reasonFor(error);
    } finally {
      this.hasEnded = true;
      if (this.caller) this.caller.isRunning = false;
      this.tree.end();
      this.connection.release();
      this.loans.giveBack();
    }
  }

  /** Throws unless the caller may use the transaction now. */
  checkCall(): void {
    if (!this.isInTime()) throw hasEnded();
    this.checkUsable();
  }

  /** Runs a call of the transaction after those before it, so that no node is built twice. */
  call<T>(work: () => Promise<T> | T): Promise<T> {
    try {
      this.checkCall();
    } catch (error) {
      return Promise.reject(error);
    }
    const result = (this.lastCall ?? Promise.resolve()).then(() => {
      this.checkUsable();
      return work();
    });
    this.lastCall = result.then(ignore, ignore);
    // A promise of the caller's own, so that a failure which nobody awaits is still reported.
    return result.then();
  }

  /** Runs a step of a call that may set handlers off. They may use the transaction even if nobody awaited that call. */
  withHandlers<T>(step: () => T): T {
    this.checkUsable();
    this.isInCall = true;
    try {
      return step();
    } finally {
      this.isInCall = false;
    }
  }

  query<Row>(...statement: Parameters<Sql['query']>): Promise<Row[]> {
    this.checkUsable();
    return this.connection.query<Row>(...statement).catch((error) => this.fail(error));
  }

  /** A plugin's statement. If it fails, so does the transaction: a handler that cannot await it need not catch it. */
  statement(sql: string, params: readonly SqlValue[]): Promise<object[]> {
    const isInTime = this.isInTime();
    const result = this.call(async () => {
      try {
        return await this.connection.queryForPlugin(checkStatement(sql, params, this.dialect), params);
      } catch (error) {
        return this.fail(error);
      }
    });
    if (isInTime) result.catch(ignore);
    return result;
  }

  private isInTime(): boolean {
    const { caller } = this;
    if (this.hasEnded) return false;
    // While a `beforeCommit` runs, what the function has left running must stay out.
    return (
      this.isInCall ||
      (caller?.isRunning === true && (caller.kind === 'transaction' || Activity.current(this.host) === caller))
    );
  }

  /** The function may throw an error of its own for a failed statement, but cannot hide a conflict. */
  private reasonFor(thrown: unknown): unknown {
    const { failure } = this;
    return failure && (failure.error instanceof ConflictError || thrown instanceof ConflictError)
      ? failure.error
      : thrown;
  }

  private fail(error: unknown): never {
    if (!this.hasEnded) this.failure ??= { error };
    throw error;
  }

  private checkUsable(): void {
    if (this.hasEnded) throw hasEnded();
    if (this.failure) throw this.failure.error;
    this.deadline.check();
  }

  private async prepare<T>(fn: (tx: Transaction) => T | PromiseLike<T>): Promise<{ result: T; changes: Changes }> {
    const { tree, host } = this;
    const [root] = this.connection.firstRows as NodeRow[];
    if (!root) throw new StoreFormatError('The store has lost its root. Restore it from a backup.');
    await this.loader.root(root);
    const tx = new StoreTransaction(this);
    tree.transaction = tx;
    tree.isLate = () => this.caller?.kind === 'beforeCommit' && this.caller.isRunning && !this.isInTime();

    const result = await this.runAs('transaction', () => fn(tx));
    // Those that are added meanwhile run too.
    for (const hook of this.beforeCommit) await this.runAs('beforeCommit', () => hook(tx));
    const changes = host.atHome(() => findChanges(tree));
    tree.end();
    if (isEmpty(changes)) return { result, changes };
    if (this.isRead) throw changedInRead([...changes.listings.keys(), ...changes.edits.keys()][0]!.node);
    await writeChanges(this, tree, changes);
    return { result, changes };
  }

  /** It also waits for the calls that were made in time and not awaited, as a handler cannot await them. */
  private async runAs<T>(kind: 'transaction' | 'beforeCommit', fn: () => T | PromiseLike<T>): Promise<T> {
    this.checkUsable();
    this.caller = new Activity(this.host, kind);
    const result = await this.caller.run(fn);
    for (let awaited: unknown; awaited !== this.lastCall;) await (awaited = this.lastCall);
    this.checkUsable();
    return result;
  }
}

function hasEnded(): Error {
  const advice = 'Await every call inside its function, and do later work in another transaction.';
  return new TransactionEndedError(`This transaction has ended, or its time is up. ${advice}`);
}

function changedInRead(node: unknown): Error {
  return new ReadOnlyError(`store.read() cannot change ${describe(node)}. Use store.transaction().`);
}
