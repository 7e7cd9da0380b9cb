import { findUpwards, parentOf } from '@adaptree/component/internal';
import { badArgument, checkClass, checkOptions, checkString, describe } from '@adaptree/interface/internal';
import { checkInterfaceOrClass, isObject, realLocation, specOf, unwrap } from '@adaptree/interface/internal';
import { ILocation, inside, type LocationLike, type Placed } from '@adaptree/location';
import { copyAllTo, copyTo, Link, moveTo, rename, type Mapping } from '@adaptree/tree';
import { idInLink, keeperOf, MappingBase, ownChild } from '@adaptree/tree/internal';
import { changedRecordOf } from '../commit/changes.js';
import { ReadOnlyError, StoreError } from '../errors.js';
import { foreignNode, type LoadedTree } from '../nodes/loaded-tree.js';
import { rowOf, storageKeyOf, type Row } from '../nodes/row.js';
import type { Dialect, LoadOptions, PageOptions, PathOptions, SqlValue, Transaction, WithinOptions } from '../types.js';
import type { FindOptions } from '../types.js';
import type { Attempt } from './attempt.js';
import { countOf, loading, pageOf } from './calls.js';
import { followPath } from './paths.js';
import { loadFollower, placeBefore, prepareCopies, remove } from './placing.js';

const PAGE_SIZE = 100;

function treeOf(node: unknown): LoadedTree | undefined {
  const kept = findUpwards(node, (each) => keeperOf(unwrap(each) as object) !== undefined);
  return kept === undefined ? undefined : (keeperOf(unwrap(kept) as object) as Row).tree;
}

/**
 * The transaction that a node was loaded or stored in, for a handler that has only the node.
 * It is `undefined` for a node of no store, and for the read-only copy of a site.
 */
export function transactionOf(node: unknown): Transaction | undefined {
  return treeOf(node)?.transaction;
}

function checkCount(value: number, argument: string): number {
  if (value === Infinity || (Number.isInteger(value) && value >= 0)) return value;
  throw badArgument(argument, 'a whole number that is not negative, or Infinity', value);
}

function ifItFits<T>(node: object | undefined, options: FindOptions<T>): T | undefined {
  const wanted = 'as' in options && checkInterfaceOrClass(options.as, 'The option `as`');
  return !wanted || specOf(node).implies(wanted) ? (node as T | undefined) : undefined;
}

/** The calls of a transaction: it checks their arguments, and has the attempt run them one by one. */
export class StoreTransaction implements Transaction {
  readonly root: LocationLike;
  readonly dialect: Dialect;
  // Private to the language, so that printing a transaction shows no connection, and with it no password.
  readonly #attempt: Attempt;

  constructor(attempt: Attempt) {
    this.#attempt = attempt;
    this.root = attempt.tree.root!.node as LocationLike;
    this.dialect = attempt.dialect;
  }

  traverse<T>(path: string | readonly string[], options: PathOptions<T> = {}): Promise<T> {
    return this.#attempt.call(async () => {
      const outcome = await followPath(this.#attempt, path, options as PathOptions);
      if ('found' in outcome) return outcome.found as T;
      throw outcome.createError();
    });
  }

  queryTraverse<T>(path: string | readonly string[], options: PathOptions<T> = {}): Promise<T | undefined> {
    return this.#attempt.call(async () => {
      const outcome = await followPath(this.#attempt, path, options as PathOptions);
      return 'found' in outcome ? (outcome.found as T) : undefined;
    });
  }

  get<Child>(node: Mapping<Child>, name: string): Promise<Child | undefined> {
    return this.#attempt.call(() => {
      const parent = this.#mapping(node, 'tx.get: the node');
      checkString(name, 'tx.get: the name');
      return loading(this.#attempt, () => ownChild(parent, name) as Child | undefined);
    });
  }

  count(node: Mapping): Promise<number> {
    return this.#attempt.call(() => countOf(this.#attempt, this.#mapping(node, 'tx.count: the node')));
  }

  children<Child>(node: Mapping<Child>, options: PageOptions = {}): Promise<[string, Child][]> {
    return this.#attempt.call(() => {
      const parent = this.#mapping(node, 'tx.children: the node');
      checkOptions(options, 'tx.children: the options', ['after', 'limit']);
      const { after, limit = PAGE_SIZE } = options;
      if (after !== undefined) checkString(after, 'tx.children: after');
      return pageOf(this.#attempt, parent, after, checkCount(limit, 'tx.children: limit')) as Promise<
        [string, Child][]
      >;
    });
  }

  load<T extends Placed>(node: T, options: LoadOptions = {}): Promise<T> {
    return this.#attempt.call(async () => {
      const top = this.#location(node, 'tx.load: the node');
      checkOptions(options, 'tx.load: the options', ['depth']);
      await this.#attempt.loader.below(top, checkCount(options.depth ?? 1, 'tx.load: depth'));
      return node;
    });
  }

  idOf(node: Placed): string {
    return this.#row(node, 'tx.idOf: the node').id;
  }

  revisionOf(node: Placed): number {
    const row = this.#row(node, 'tx.revisionOf: the node');
    if (!row.stored) return 1;
    const isChanged = this.#attempt.host.atHome(() => changedRecordOf(row)) !== undefined;
    return row.stored.revision + (isChanged ? 1 : 0);
  }

  byId<T>(id: string, options: FindOptions<T> = {}): Promise<T | undefined> {
    return this.#attempt.call(async () => {
      const isWanted = this.#scope(options, 'tx.byId', ['within', 'as']);
      return ifItFits(await this.#find(checkString(id, 'tx.byId: the id'), isWanted), options);
    });
  }

  byUuid<T>(uuid: string, options: FindOptions<T> = {}): Promise<T | undefined> {
    return this.#attempt.call(async () => {
      const isWanted = this.#scope(options, 'tx.byUuid', ['within', 'as']);
      const node = await this.#attempt.loader.uuid(checkString(uuid, 'tx.byUuid: the uuid'), isWanted);
      return ifItFits(node && isWanted(node) ? node : undefined, options);
    });
  }

  resolve<T extends LocationLike>(link: Link<T>, options: WithinOptions = {}): Promise<T | null> {
    return this.#attempt.call(async () => {
      if (!(link instanceof Link)) throw badArgument('tx.resolve: the link', 'a Link', link);
      const isWanted = this.#scope(options, 'tx.resolve', ['within']);
      const id = idInLink(link) ?? rowOf(link.target)?.id;
      if (id !== undefined) return ((await this.#find(id, isWanted)) as T | undefined) ?? null;
      const { target } = link;
      return this.#attempt.tree.contains(target) && isWanted(target!) ? target : null;
    });
  }

  moveTo(node: Placed, target: Mapping, name?: string): Promise<string> {
    return this.#change(() => {
      const [child, parent] = [
        this.#location(node, 'tx.moveTo: the node'),
        this.#mapping(target, 'tx.moveTo: the target'),
      ];
      return loading(this.#attempt, () => moveTo(child, parent, name));
    });
  }

  copyTo(node: Placed, target: Mapping, name?: string): Promise<string> {
    return this.#change(async () => {
      const [original, parent] = [
        this.#location(node, 'tx.copyTo: the node'),
        this.#mapping(target, 'tx.copyTo: the target'),
      ];
      await prepareCopies(this.#attempt, [original], parent, name);
      return loading(this.#attempt, () => copyTo(original, parent, name));
    });
  }

  copyAllTo(nodes: Iterable<Placed>, target: Mapping): Promise<string[]> {
    return this.#change(async () => {
      const isList = isObject(nodes) && Symbol.iterator in nodes && !ILocation.providedBy(nodes);
      if (!isList) throw badArgument('tx.copyAllTo: the nodes', 'a list of nodes', nodes);
      const originals = Array.from(nodes, (node, index) => this.#location(node, `tx.copyAllTo: nodes[${index}]`));
      const parent = this.#mapping(target, 'tx.copyAllTo: the target');
      await prepareCopies(this.#attempt, originals, parent);
      return loading(this.#attempt, () => copyAllTo(originals, parent));
    });
  }

  rename(node: Placed, name: string): Promise<string> {
    return this.#change(() => {
      const child = this.#location(node, 'tx.rename: the node');
      return loading(this.#attempt, () => rename(child, name));
    });
  }

  remove(node: Placed): Promise<void> {
    return this.#change(() => {
      const child = this.#location(node, 'tx.remove: the node');
      return loading(this.#attempt, () => remove(child));
    });
  }

  placeBefore(node: Placed, sibling: Placed | null): Promise<void> {
    return this.#change(async () => {
      const child = this.#location(node, 'tx.placeBefore: the node');
      const follower =
        sibling === null ? null : this.#location(sibling, 'tx.placeBefore: the sibling, unless it is null,');
      await loadFollower(this.#attempt, child);
      return loading(this.#attempt, () => placeBefore(child, follower));
    });
  }

  query<Row extends object>(sql: string, params: readonly SqlValue[] = []): Promise<Row[]> {
    // The caller may change its array while the call waits for its turn.
    const given = Array.isArray(params) ? [...params] : params;
    return this.#attempt.statement(sql, given) as Promise<Row[]>;
  }

  beforeCommit(fn: (tx: Transaction) => unknown): void {
    this.#attempt.checkCall();
    checkClass(fn, 'tx.beforeCommit: the argument');
    this.#attempt.beforeCommit.push(fn);
  }

  afterCommit(fn: () => unknown): void {
    this.#attempt.checkCall();
    checkClass(fn, 'tx.afterCommit: the argument');
    this.#attempt.afterCommit.push(fn);
  }

  #change<T>(work: () => Promise<T>): Promise<T> {
    return this.#attempt.call(() => {
      if (this.#attempt.isRead)
        throw new ReadOnlyError('store.read() cannot change the tree. Use store.transaction().');
      return work();
    });
  }

  /** A node of this transaction, or of none. */
  #location(node: unknown, argument: string): LocationLike {
    if (!ILocation.providedBy(node)) throw badArgument(argument, 'a node or another location', node);
    const real = realLocation(node);
    if ((treeOf(real) ?? this.#attempt.tree) !== this.#attempt.tree) throw foreignNode(real);
    return real;
  }

  #mapping(node: unknown, argument: string): MappingBase {
    if (!(node instanceof MappingBase)) throw badArgument(argument, 'a node that holds its children by name', node);
    return this.#location(unwrap(node), argument) as MappingBase;
  }

  #row(given: Placed, argument: string): Row {
    this.#attempt.checkCall();
    const node = this.#location(given, argument);
    const { tree } = this.#attempt;
    const mayGetRow = tree.contains(node)
      ? tree.lists(node)
      : parentOf(node) === null || storageKeyOf(node) !== undefined;
    if (rowOf(node) || mayGetRow) return tree.claim(node);
    throw new StoreError(
      `${argument} has no row: ${describe(node)} is in the record of another node. Ask for that one.`,
    );
  }

  /** Whether a node is within what the options allow. */
  #scope(options: WithinOptions, call: string, known: readonly string[]): (node: object) => boolean {
    checkOptions(options, `${call}: the options`, known);
    // An `undefined` that was meant to be a tenant must not open all of them.
    if (!('within' in options)) return () => true;
    const within = this.#location(options.within, `${call}: within`);
    return (node) => inside(node, within);
  }

  async #find(id: string, isWanted: (node: object) => boolean): Promise<LocationLike | undefined> {
    await this.#attempt.loader.id(id, isWanted);
    const node = this.#attempt.tree.loadedTarget(id);
    return node && isWanted(node) ? (node as LocationLike) : undefined;
  }
}
