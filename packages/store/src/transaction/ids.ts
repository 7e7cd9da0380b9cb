// The calls that deal in ids, uuids, links and revisions.
import { findUpwards, parentOf } from '@adaptree/component/internal';
import { badArgument, checkOptions, checkString } from '@adaptree/interface/internal';
import { describe, specOf, wantedBy } from '@adaptree/interface/internal';
import { inside, type LocationLike, type Placed } from '@adaptree/location';
import { idInLink, placeOf } from '@adaptree/serializer/contract';
import { Link } from '@adaptree/tree';
import { changedRecordOf } from '../commit/drafting.js';
import { StoreError } from '../errors.js';
import { rowAround, rowOf, type Row } from '../nodes/row.js';
import type { FindOptions, WithinOptions } from '../types.js';
import { checkLocation } from './arguments.js';
import type { Session } from './session.js';
import { placeWithin } from './within.js';

type IsWanted = (node: object) => boolean;

/** The row of a node that a call was given. A new node gets one now. */
export function rowFor({ tree, callers }: Session, given: unknown, argument: string): Row {
  callers.check();
  const node = checkLocation(tree, given, argument);
  const mayGetRow = (): boolean =>
    tree.lists(node) || (!tree.contains(node) && (parentOf(node) === null || placeOf(node)?.key !== undefined));
  if (rowOf(node) || mayGetRow()) return tree.claim(node);
  throw new StoreError(`${argument} has no row: ${describe(node)} is in the record of another node. Ask for that one.`);
}

function idOfTarget(session: Session, link: Link): string | undefined {
  session.callers.check();
  const id = idInLink(link);
  if (id !== undefined) return id;
  return link.target ? rowFor(session, link.target, 'tx.idOf: the target of the link').id : undefined;
}

export function idOf(session: Session, given: Link | Placed): string | undefined {
  return given instanceof Link ? idOfTarget(session, given) : rowFor(session, given, 'tx.idOf: the node').id;
}

/** A node inside a record stands for the row that holds it. */
export function touch({ tree }: Session, given: Placed): void {
  const node = checkLocation(tree, given, 'tx.touch: the node');
  const isOwnedOrListed = (each: unknown): boolean =>
    rowAround(each) !== undefined || placeOf(each as object)?.key !== undefined;
  const row = rowAround(findUpwards(node, isOwnedOrListed));
  if (row?.isStored) row.record.touch();
}

export function revisionOf(session: Session, node: Placed): number {
  const row = rowFor(session, node, 'tx.revisionOf: the node');
  if (!row.isStored) return 1;
  const { tree } = session;
  const isChanged = changedRecordOf(tree, row, tree.scopes.siteOf(row.node)) !== undefined;
  return row.stored.revision + (isChanged ? 1 : 0);
}

/** Whether a node is within what the options allow. */
async function scopeOf(
  session: Session,
  options: WithinOptions,
  call: string,
  known: readonly string[],
): Promise<IsWanted> {
  checkOptions(options, `${call}: the options`, known);
  if (!('within' in options)) return () => true;
  const within = await placeWithin(session, options, call);
  return (node) => within !== undefined && inside(node, within);
}

function ifItFits<T>(node: object | undefined, options: FindOptions<T>): T | undefined {
  const wanted = wantedBy(options);
  return !wanted || specOf(node).implies(wanted) ? (node as T | undefined) : undefined;
}

function ifShown(session: Session, node: object | null | undefined, isWanted: IsWanted): object | undefined {
  return node && isWanted(node) && session.look()(node) ? node : undefined;
}

async function find(session: Session, id: string, isWanted: IsWanted): Promise<object | undefined> {
  await session.loader.id(id, isWanted);
  return ifShown(session, session.tree.nodeOf(id), isWanted);
}

export async function byId<T>(session: Session, id: string, options: FindOptions<T>): Promise<T | undefined> {
  const isWanted = await scopeOf(session, options, 'tx.byId', ['within', 'as']);
  return ifItFits(await find(session, checkString(id, 'tx.byId: the id'), isWanted), options);
}

export async function byUuid<T>(session: Session, uuid: string, options: FindOptions<T>): Promise<T | undefined> {
  const isWanted = await scopeOf(session, options, 'tx.byUuid', ['within', 'as']);
  const node = await session.loader.uuid(checkString(uuid, 'tx.byUuid: the uuid'), isWanted);
  return ifItFits(ifShown(session, node, isWanted), options);
}

export async function resolve<T extends LocationLike>(
  session: Session,
  link: Link<T>,
  options: WithinOptions,
): Promise<T | null> {
  if (!(link instanceof Link)) throw badArgument('tx.resolve: the link', 'a Link', link);
  const isWanted = await scopeOf(session, options, 'tx.resolve', ['within']);
  const id = idInLink(link) ?? rowOf(link.target)?.id;
  if (id !== undefined) return ((await find(session, id, isWanted)) as T | undefined) ?? null;
  const { target } = link;
  return session.tree.contains(target) && ifShown(session, target, isWanted) ? target : null;
}
