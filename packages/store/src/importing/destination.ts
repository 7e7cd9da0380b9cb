// The place of an import's top.
import { describe } from '@adaptree/interface/internal';
import { RawRecord, storedChildrenOf } from '@adaptree/serializer/contract';
import { ImportError } from '../errors.js';
import { readOnlyCopy } from '../nodes/building.js';
import { LoadedTree } from '../nodes/loaded-tree.js';
import { pathFor } from '../operating/ancestry.js';
import { NO_ACLS } from '../permissions/acl-text.js';
import { valuePositionsOf, type NodeRow } from '../tables/format.js';
import type { StoreSql } from '../tables/layout.js';
import { isNameStored } from '../tables/reads.js';
import { positionsAtEnd } from '../tables/writes.js';
import type { TransactionHost } from '../transaction/host.js';

export interface Destination {
  readonly parent: NodeRow;
  readonly names: readonly string[];
}

/** Only the class can tell, so one that this program lacks is taken to. */
function takesRows(host: TransactionHost, { id, record }: NodeRow): boolean {
  const state = { id, record, acls: NO_ACLS, place: undefined, site: undefined };
  try {
    return storedChildrenOf(readOnlyCopy(new LoadedTree('copy', host.registry), state)) !== undefined;
  } catch {
    return true;
  }
}

/** Gives the position after the parent's children. */
export async function makePlace(
  host: TransactionHost,
  sql: StoreSql,
  { parent, names }: Destination,
  top: { name: string; line: number },
): Promise<number> {
  const path = describe(pathFor(names));
  if (!takesRows(host, parent)) {
    throw new ImportError(top.line, `${path} cannot have stored children. Import into another node.`);
  }
  if (new RawRecord(parent.record).childKeys.includes(top.name) || (await isNameStored(sql, parent.id, top.name))) {
    throw new ImportError(top.line, `${path} has a child ${describe(top.name)} already. Pass another \`name\`.`);
  }
  const [position] = await positionsAtEnd(sql, parent.id, valuePositionsOf(parent).at(-1) ?? 0, 1);
  return position!;
}
