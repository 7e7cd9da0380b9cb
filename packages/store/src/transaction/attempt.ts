import { describe } from '@adaptree/interface/internal';
import type { Caller } from '@adaptree/security';
import { prepareIndexing, type IndexStep } from '../catalog/keeping/commit.js';
import type { IndexSet } from '../catalog/model/index-set.js';
import type { ChangeSet } from '../commit/change-set.js';
import { writeChanges } from '../commit/commit.js';
import { makeDraft } from '../commit/drafting.js';
import { Journal } from '../commit/logging.js';
import type { Committing } from '../commit/rounds.js';
import type { Deadline } from '../engines/deadline.js';
import type { Connection, Sql } from '../engines/engine.js';
import { checkStatement } from '../engines/statements.js';
import { ConflictError, ReadOnlyError } from '../errors.js';
import { LoadedTree } from '../nodes/loaded-tree.js';
import { Loader } from '../nodes/loader.js';
import { Veil } from '../nodes/veil.js';
import { AttemptSites } from '../sites/attempt-sites.js';
import type { SiteLoans } from '../sites/site-loans.js';
import { ROOT_ID } from '../tables/keys.js';
import type { Layout, StoreSql } from '../tables/layout.js';
import type { SqlValue, Transaction } from '../types.js';
import { Callers, transactionHasEnded } from './callers.js';
import { Hooks } from './hooks.js';
import type { TransactionHost } from './host.js';
import { restrictedTo } from './restricting.js';
import type { Session } from './session.js';
import type { Terms } from './terms.js';
import { StoreTransaction } from './transaction.js';

/** The function of a transaction. */
export type Work<T> = (tx: Transaction) => T | PromiseLike<T>;

function ignore(): void {}

/** One run of a transaction's function, on a connection that it has to itself. Every statement passes through here. */
export class Attempt implements Session, Committing, StoreSql {
  readonly dialect: Sql['dialect'];
  /** As its snapshot shows it. It is known before the root is loaded. */
  layout!: Layout;
  readonly isRead: boolean;
  readonly caller: Caller | undefined;
  /** As a session, it is that of `tx.unrestricted`. */
  readonly viewer = undefined;
  readonly tree: LoadedTree;
  readonly loader: Loader;
  readonly hooks: Hooks;
  readonly journal: Journal;
  readonly callers: Callers;
  /** The first statement that failed. It ends the attempt, whatever its function makes of it. */
  failure: { error: unknown } | undefined = undefined;
  private readonly sites: AttemptSites;
  private readonly deadline: Deadline;
  private hasEnded = false;

  constructor(
    readonly host: TransactionHost,
    private readonly connection: Connection,
    private readonly terms: Terms,
    loans: SiteLoans,
  ) {
    const { isRead, deadline } = terms;
    this.isRead = isRead;
    this.deadline = deadline;
    this.caller = terms.caller;
    this.journal = new Journal(terms.caller?.id, terms.note);
    this.dialect = connection.dialect;
    this.tree = new LoadedTree('open', host.registry, isRead);
    this.tree.hasPlaceholders = host.hasPlaceholders;
    this.callers = new Callers(host, this);
    this.hooks = new Hooks(this.callers.handlers);
    this.sites = new AttemptSites(loans, (start) => deadline.waitFor(host.waiters.wait(connection, start)));
    this.loader = new Loader(this.tree, this, this.sites);
  }

  get indexes(): IndexSet {
    return this.host.indexes;
  }

  /** Runs the function, and commits. */
  async run<T>(fn: Work<T>): Promise<T> {
    try {
      const { result, changeSet } = await this.deadline.race(this.prepare(fn));
      this.checkUsable();
      // A read has nothing to lose, so it does not wait for the end of its transaction.
      if (!this.isRead) await this.connection.commit().catch((error) => this.fail(error));
      for (const { id } of changeSet?.after.removed ?? []) this.host.sites.noteRemoved(id);
      for (const [{ id }] of this.tree.trash ?? []) this.host.sites.noteTrashed(id);
      if (this.journal.isLogged) this.host.noteLogged();
      return result;
    } catch (error) {
      this.tree.abandon();
      throw this.reasonFor(error);
    } finally {
      this.end();
      this.connection.release();
    }
  }

  /** Writes the first content, and leaves the connection to the caller. The given nodes stay ordinary ones. */
  async plant(layout: Layout, root: object): Promise<void> {
    this.layout = layout;
    try {
      this.tree.root = this.tree.claim(root, ROOT_ID);
      this.begin();
      await writeChanges(this);
      this.checkUsable();
    } finally {
      this.tree.abandon();
      this.end();
    }
  }

  look(): (node: object) => boolean {
    return () => true;
  }

  /** Runs a call of the transaction after those before it. */
  call<T>(work: () => Promise<T> | T): Promise<T> {
    return this.callers.enqueue(work);
  }

  /** Runs a step of a call that may set handlers off. */
  withHandlers<T>(step: () => T): T {
    return this.callers.withHandlers(step);
  }

  runBeforeCommit(): Promise<void> | undefined {
    return this.hooks.hasBeforeCommit ? this.drainBeforeCommit() : undefined;
  }

  prepareIndexing(changeSet: ChangeSet): Promise<IndexStep> {
    return prepareIndexing(this, changeSet);
  }

  runHandler(handler: () => unknown): Promise<unknown> {
    return this.callers.runAs('onCommit', handler);
  }

  query<Row>(...statement: Parameters<Sql['query']>): Promise<Row[]> {
    this.checkUsable();
    return this.connection.query<Row>(...statement).catch((error) => this.fail(error));
  }

  /** A plugin's statement. If it fails, so does the transaction: a handler that cannot await it need not catch it. */
  statement(sql: string, params: readonly SqlValue[]): Promise<object[]> {
    const { isInTime } = this.callers;
    const result = this.call(async () => {
      try {
        return await this.connection.queryForPlugin(checkStatement(sql, params, this.dialect.syntax), params);
      } catch (error) {
        return this.fail(error);
      }
    });
    if (isInTime) result.catch(ignore);
    return result;
  }

  /** Throws if the attempt has ended, failed or run out of time. */
  checkUsable(): void {
    if (this.hasEnded) throw transactionHasEnded();
    if (this.failure) throw this.failure.error;
    this.deadline.check();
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

  /** Runs the `beforeCommit`s that have not run, and those that they add. */
  private async drainBeforeCommit(): Promise<void> {
    for (;;) {
      const hook = this.hooks.takeBeforeCommit();
      if (!hook) return;
      await this.callers.runAs('beforeCommit', () => hook(this.tree.transaction!));
    }
  }

  /** The tree has its root. */
  private begin(): Transaction {
    const { tree, host } = this;
    host.registry.placeAbove(tree.root!.node);
    const { viewer } = this.terms;
    const unrestricted = new StoreTransaction(this);
    tree.veil = viewer && new Veil(tree, viewer, this.callers);
    tree.transaction = viewer ? new StoreTransaction(restrictedTo(viewer, this), unrestricted) : unrestricted;
    tree.callers = this.callers;
    return tree.transaction;
  }

  private end(): void {
    this.hasEnded = true;
    this.callers.end();
    this.sites.end();
    this.tree.end();
  }

  private async prepare<T>(fn: Work<T>): Promise<{ result: T; changeSet?: ChangeSet }> {
    const beginning = this.host.layouts.begin(this, this.connection.firstRows);
    const { layout, root } = beginning instanceof Promise ? await beginning : beginning;
    this.layout = layout;
    if (this.terms.viewer) layout.requireFormat(2, 'The option `caller`');
    await this.loader.root(root);
    const tx = this.begin();
    const result = await this.callers.runAs('transaction', () => fn(tx));
    if (!this.isRead) return { result, changeSet: await writeChanges(this) };
    if (this.hooks.hasBeforeCommit) await this.drainBeforeCommit();
    refuseChanges(this.tree);
    return { result };
  }
}

function refuseChanges(tree: LoadedTree): void {
  const { isEmpty, listings, edits, acls } = makeDraft(tree);
  tree.end();
  if (isEmpty) return;
  const [row] = [...listings.keys(), ...edits.keys(), ...acls.keys()];
  throw new ReadOnlyError(`store.read() cannot change ${describe(row!.node)}. Use store.transaction().`);
}
