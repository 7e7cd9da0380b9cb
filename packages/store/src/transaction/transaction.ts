import { badArgument, checkFunction, checkOptions, checkString, isObject } from '@adaptree/interface/internal';
import { ILocation, type LocationLike, type Placed } from '@adaptree/location';
import type { Caller } from '@adaptree/security';
import { rename, type Link, type Mapping } from '@adaptree/tree';
import { countBy, countMatches, find } from '../catalog/querying/calls.js';
import { ChangeSet } from '../commit/change-set.js';
import { Draft } from '../commit/draft.js';
import { makeDraft } from '../commit/drafting.js';
import { ReadOnlyError } from '../errors.js';
import type { Dialect, LoadOptions, PageOptions, PathOptions, SqlValue, Transaction, WithinOptions } from '../types.js';
import type { Change, FeedCommit, FeedOptions, FindOptions } from '../types.js';
import type { HistoryOptions, LatestCommitsOptions, RecentCommit, RestoreOptions, Revision } from '../types.js';
import type { AnyIndex, Found, IndexType, IndexValues, Query } from '../types.js';
import type { TrashedOptions, TrashOptions, TrashPage, UntrashOptions } from '../types.js';
import { checkCount, checkLocation, checkMapping, treeOf } from './arguments.js';
import { getChild, loadBelow, loading } from './calls.js';
import { atRevision, historyOf, restore } from './history.js';
import { byId, byUuid, idOf, resolve, revisionOf, touch } from './ids.js';
import { emit, latestCommits } from './log.js';
import { countOf, pageOf } from './pages.js';
import { followPath } from './paths.js';
import { copyAll, copyOne, move, placeBefore, remove, removeChild } from './placing.js';
import { askerOf, shown } from './queries.js';
import type { Session } from './session.js';
import { purge, trash, untrash } from './trash/changing.js';
import { trashed } from './trash/listing.js';

const PAGE_SIZE = 100;

/**
 * The transaction that a node was loaded or stored in, for a handler that has only the node.
 * It is `undefined` for a node of no store, and for a read-only copy.
 *
 * @example
 * ```ts
 * import { openStore, transactionOf } from 'adaptree/store';
 * import { Node } from 'adaptree/tree';
 *
 * const store = await openStore(':memory:', { root: () => new Node() });
 * await store.read((tx) => transactionOf(tx.root) === tx); // => true
 * transactionOf(new Node()); // => undefined
 * await store.close();
 * ```
 */
export function transactionOf(node: unknown): Transaction | undefined {
  return treeOf(node)?.transaction;
}

/** The calls of a transaction. It has the attempt run them one by one; their work is in the files beside this one. */
export class StoreTransaction implements Transaction {
  readonly root: LocationLike;
  readonly dialect: Dialect;
  // Private to the language, so that printing a transaction shows no connection, and with it no password.
  readonly #session: Session;
  readonly #unrestricted: Transaction;

  constructor(session: Session, unrestricted?: Transaction) {
    this.#session = session;
    this.#unrestricted = unrestricted ?? this;
    this.root = session.tree.root!.node as LocationLike;
    this.dialect = session.dialect.name;
  }

  /** For the store's own work. */
  static sessionOf(tx: Transaction): Session {
    return (tx as StoreTransaction).#session;
  }

  get caller(): Caller | undefined {
    return this.#session.caller;
  }

  get unrestricted(): Transaction {
    return this.#unrestricted;
  }

  traverse<T>(path: string | readonly string[], options: PathOptions<T> = {}): Promise<T> {
    return this.#session.call(async () => {
      const outcome = await followPath(this.#session, path, options as PathOptions);
      if ('found' in outcome) return outcome.found as T;
      throw outcome.createError();
    });
  }

  queryTraverse<T>(path: string | readonly string[], options: PathOptions<T> = {}): Promise<T | undefined> {
    return this.#session.call(async () => {
      const outcome = await followPath(this.#session, path, options as PathOptions);
      return 'found' in outcome ? (outcome.found as T) : undefined;
    });
  }

  get<Child>(node: Mapping<Child>, name: string): Promise<Child | undefined> {
    return this.#session.call(() => {
      const parent = this.#mapping(node, 'tx.get: the node');
      checkString(name, 'tx.get: the name');
      return getChild(this.#session, parent, name) as Promise<Child | undefined>;
    });
  }

  count(node: Mapping): Promise<number> {
    return this.#session.call(() => countOf(this.#session, this.#mapping(node, 'tx.count: the node')));
  }

  children<Child>(node: Mapping<Child>, options: PageOptions = {}): Promise<[string, Child][]> {
    return this.#session.call(() => {
      const parent = this.#mapping(node, 'tx.children: the node');
      checkOptions(options, 'tx.children: the options', ['after', 'limit']);
      const { after, limit = PAGE_SIZE } = options;
      if (after !== undefined) checkString(after, 'tx.children: after');
      return pageOf(this.#session, parent, after, checkCount(limit, 'tx.children: limit')) as Promise<
        [string, Child][]
      >;
    });
  }

  load<T extends Placed>(node: T, options: LoadOptions = {}): Promise<T> {
    return this.#session.call(async () => {
      const top = this.#location(node, 'tx.load: the node');
      checkOptions(options, 'tx.load: the options', ['depth']);
      await loadBelow(this.#session, top, checkCount(options.depth ?? 1, 'tx.load: depth'));
      return node;
    });
  }

  idOf(link: Link): string | undefined;
  idOf(node: Placed): string;
  idOf(given: Link | Placed): string | undefined {
    return idOf(this.#session, given);
  }

  touch(node: Placed): void {
    this.#session.callers.check();
    this.#checkMayChange();
    touch(this.#session, node);
  }

  revisionOf(node: Placed): number {
    return revisionOf(this.#session, node);
  }

  byId<T>(id: string, options: FindOptions<T> = {}): Promise<T | undefined> {
    return this.#session.call(() => byId(this.#session, id, options));
  }

  byUuid<T>(uuid: string, options: FindOptions<T> = {}): Promise<T | undefined> {
    return this.#session.call(() => byUuid(this.#session, uuid, options));
  }

  resolve<T extends LocationLike>(link: Link<T>, options: WithinOptions = {}): Promise<T | null> {
    return this.#session.call(() => resolve(this.#session, link, options));
  }

  moveTo(node: Placed, target: Mapping, name?: string): Promise<string> {
    return this.#change(() => {
      const child = this.#location(node, 'tx.moveTo: the node');
      const parent = this.#mapping(target, 'tx.moveTo: the target');
      return move(this.#session, child, parent, name);
    });
  }

  copyTo(node: Placed, target: Mapping, name?: string): Promise<string> {
    return this.#change(() => {
      const original = this.#location(node, 'tx.copyTo: the node');
      return copyOne(this.#session, original, this.#mapping(target, 'tx.copyTo: the target'), name);
    });
  }

  copyAllTo(nodes: Iterable<Placed>, target: Mapping): Promise<string[]> {
    return this.#change(() => {
      const isList = isObject(nodes) && Symbol.iterator in nodes && !ILocation.providedBy(nodes);
      if (!isList) throw badArgument('tx.copyAllTo: the nodes', 'a list of nodes', nodes);
      const originals = Array.from(nodes, (node, index) => this.#location(node, `tx.copyAllTo: nodes[${index}]`));
      return copyAll(this.#session, originals, this.#mapping(target, 'tx.copyAllTo: the target'));
    });
  }

  rename(node: Placed, name: string): Promise<string> {
    return this.#change(() => {
      const child = this.#location(node, 'tx.rename: the node');
      return loading(this.#session, () => rename(child, name));
    });
  }

  remove(node: Placed): Promise<void> {
    return this.#change(() => remove(this.#session, this.#location(node, 'tx.remove: the node')));
  }

  removeChild(parent: Mapping, name: string): Promise<boolean> {
    return this.#change(() => {
      const node = this.#mapping(parent, 'tx.removeChild: the parent');
      return removeChild(this.#session, node, checkString(name, 'tx.removeChild: the name'));
    });
  }

  placeBefore(node: Placed, sibling: Placed | null): Promise<void> {
    return this.#change(() => {
      const child = this.#location(node, 'tx.placeBefore: the node');
      const argument = 'tx.placeBefore: the sibling, unless it is null,';
      return placeBefore(this.#session, child, sibling === null ? null : this.#location(sibling, argument));
    });
  }

  history(node: Placed, options: HistoryOptions = {}): Promise<Revision[]> {
    return this.#session.call(() => historyOf(this.#session, node, options));
  }

  atRevision<T extends Placed>(node: T, revision: number): Promise<T | undefined> {
    return this.#session.call(() => atRevision(this.#session, node, revision) as Promise<T | undefined>);
  }

  restore(node: Placed, revision: number, options: RestoreOptions = {}): Promise<void> {
    return this.#change(() => restore(this.#session, node, revision, options));
  }

  emit(topic: string, data?: unknown): void {
    emit(this.#session, topic, data);
  }

  latestCommits(options: FeedOptions): Promise<FeedCommit[]>;
  latestCommits(options?: LatestCommitsOptions): Promise<RecentCommit[]>;
  latestCommits(options: LatestCommitsOptions = {}): Promise<RecentCommit[]> {
    return this.#session.call(() => latestCommits(this.#session, options));
  }

  find<T>(query: Query<T>): Promise<Found<T>> {
    return this.#session.call(async () => {
      const { items, next } = await find(askerOf(this.#session), query);
      return { items: shown(this.#session, items) as T[], next };
    });
  }

  countOf(query: Query<unknown>): Promise<number> {
    return this.#session.call(() => countMatches(askerOf(this.#session), query));
  }

  countBy<Type extends IndexType>(
    index: AnyIndex<Type>,
    query: Query<unknown>,
  ): Promise<Map<IndexValues[Type], number>> {
    return this.#session.call(() => countBy(askerOf(this.#session), index, query) as Promise<Map<never, number>>);
  }

  trash(node: Placed): Promise<void> {
    return this.#change(() => trash(this.#session, this.#location(node, 'tx.trash: the node')));
  }

  trashed<T>(options: TrashedOptions<T> = {}): Promise<TrashPage<T>> {
    return this.#session.call(() => trashed(this.#session, options));
  }

  untrash<T>(id: string, options: UntrashOptions<T> = {}): Promise<T | undefined> {
    return this.#change(() => untrash(this.#session, id, options));
  }

  purge(id: string, options: TrashOptions = {}): Promise<boolean> {
    return this.#change(() => purge(this.#session, id, options));
  }

  changes(): Change[] {
    const { callers, tree } = this.#session;
    callers.check();
    return [...new ChangeSet(new Draft(tree), makeDraft(tree), this).changes.values()];
  }

  query<Row extends object>(sql: string, params: readonly SqlValue[] = []): Promise<Row[]> {
    // The caller may change its array while the call waits for its turn.
    const given = Array.isArray(params) ? [...params] : params;
    return this.#session.statement(sql, given) as Promise<Row[]>;
  }

  beforeCommit(fn: (tx: Transaction) => unknown): void {
    this.#session.callers.check();
    checkFunction(fn, 'tx.beforeCommit: the argument');
    this.#session.hooks.addBeforeCommit(fn);
  }

  afterCommit(fn: () => unknown): void {
    this.#session.callers.check();
    checkFunction(fn, 'tx.afterCommit: the argument');
    this.#session.hooks.addAfterCommit(fn);
  }

  #change<T>(work: () => Promise<T>): Promise<T> {
    return this.#session.call(() => {
      this.#checkMayChange();
      return work();
    });
  }

  #checkMayChange(): void {
    if (this.#session.isRead) throw new ReadOnlyError('store.read() cannot change the tree. Use store.transaction().');
  }

  #location(node: unknown, argument: string): LocationLike {
    return checkLocation(this.#session.tree, node, argument);
  }

  #mapping(node: unknown, argument: string): Mapping {
    return checkMapping(this.#session.tree, node, argument);
  }
}
