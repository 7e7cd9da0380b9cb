// Read-only copies of what is in the trash.
import type { LocationLike } from '@adaptree/location';
import { aclsOf } from '@adaptree/serializer/contract';
import { changedRecordOf } from '../../commit/drafting.js';
import { readOnlyCopy, type FormerState } from '../../nodes/building.js';
import { endsAttempt } from '../../nodes/loader.js';
import type { NodeRow } from '../../tables/format.js';
import { decodeName } from '../../tables/keys.js';
import { selectByIds } from '../../tables/reads.js';
import type { Session } from '../session.js';
import { loadFormerAncestor, type FormerPlace } from './former-places.js';

type Content = Pick<FormerState, 'record' | 'acls'> & { readonly key: string };

/** The rows of those that are not in memory, by their ids. */
export async function storedRowsAt(session: Session, places: readonly FormerPlace[]): Promise<Map<string, NodeRow>> {
  const notLoaded = places.map(({ id }) => id).filter((id) => !session.tree.rows.has(id));
  return new Map((await selectByIds(session, notLoaded)).map((row) => [row.id, row]));
}

function contentOf({ tree, loader }: Session, id: string, stored: NodeRow | undefined): Content {
  if (stored) return { record: stored.record, acls: loader.acls.of(stored), key: decodeName(stored.name) };
  const row = tree.rows.get(id)!;
  const changed = changedRecordOf(tree, row, tree.scopes.siteOf(row.node));
  const record = changed ?? (row.isStored ? row.stored.record : '');
  return { record, acls: aclsOf(row.node), key: tree.trash!.get(row)!.key };
}

/** Only a top can do without its stored row. */
export async function copyAt(session: Session, place: FormerPlace, stored: NodeRow | undefined): Promise<LocationLike> {
  const { tree } = session;
  const { id } = place;
  const parent = await loadFormerAncestor(session, place);
  const { record, acls, key } = contentOf(session, id, stored);
  const site = tree.scopes.siteOf(parent.node);
  return readOnlyCopy(tree, { id, record, acls, place: { parent, key, name: place.nameOfTop ?? key }, site });
}

/** One record that cannot be read must not keep the rest of a page from being listed. So only its `node` throws. */
export function withFailingNode<Item>(item: Item, error: unknown): Item & { readonly node: never } {
  if (endsAttempt(error)) throw error;
  const fail = (): never => {
    throw error;
  };
  return Object.defineProperty(item, 'node', { get: fail }) as Item & { readonly node: never };
}
