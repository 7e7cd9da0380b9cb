import type { LocationLike } from '@adaptree/location';
import { differences, type Differences } from '@adaptree/serializer/contract';
import { childlessCopy } from '../nodes/building.js';
import type { Row } from '../nodes/row.js';
import { differingAcls, NO_ACLS } from '../permissions/acl-text.js';
import type { Change, ChangeKind, Transaction } from '../types.js';
import type { Draft } from './draft.js';

/** The record that a row has in a draft, in today's form. A row that is not listed has none. */
function recordIn(draft: Draft, row: Row): string | undefined {
  const standing = draft.listed.get(row);
  const edit = draft.edits.get(row);
  if (edit || !standing || !row.isStored) return edit?.record;
  return draft.tree.scopes.run(standing.site, () => row.record.baseline());
}

export function hasOtherRecord(before: Draft, after: Draft, row: Row): boolean {
  return before.edits.get(row)?.record !== after.edits.get(row)?.record;
}

/** What has become of one row between two drafts. What costs more than a look is made when it is asked for. */
export class RowChange implements Change {
  readonly node: LocationLike;
  readonly id: string;
  readonly path: string | undefined;
  readonly previousPath: string | undefined;
  // Private to the language, so that printing a change shows no more than its own node.
  readonly #row: Row;
  readonly #before: Draft;
  readonly #after: Draft;
  readonly #tx: Transaction;
  #differences: Differences | undefined = undefined;
  #acls: ReadonlySet<string> | undefined = undefined;
  #previous: LocationLike | undefined = undefined;

  constructor(
    readonly kind: ChangeKind,
    row: Row,
    { before, after, tx }: { before: Draft; after: Draft; tx: Transaction },
    readonly isReordered: boolean,
  ) {
    this.#row = row;
    this.#before = before;
    this.#after = after;
    this.#tx = tx;
    this.node = row.node as LocationLike;
    this.id = row.id;
    this.path = after.isInTree(row) ? after.pathOf(row) : undefined;
    this.previousPath = before.isInTree(row) ? before.pathOf(row) : undefined;
  }

  get tx(): Transaction {
    return this.#tx;
  }

  get fields(): ReadonlySet<string> {
    return this.#compare().fields;
  }

  get annotations(): ReadonlySet<string> {
    return this.#compare().annotations;
  }

  get acls(): ReadonlySet<string> {
    const [row, before, after] = [this.#row, this.#before, this.#after];
    const former = before.listed.has(row) ? before.aclsOf(row) : NO_ACLS;
    return (this.#acls ??= differingAcls(former, after.listed.has(row) ? after.aclsOf(row) : former));
  }

  get previous(): LocationLike | undefined {
    const [row, before] = [this.#row, this.#before];
    const record = before.edits.get(row)?.record ?? (row.isStored ? row.stored.record : undefined);
    if (record === undefined || !before.listed.has(row)) return undefined;
    const place = before.placeOf(row);
    const site = place && before.listed.get(place.parent)!.site;
    return (this.#previous ??= childlessCopy(before.tree, {
      id: row.id,
      record,
      acls: before.aclsOf(row),
      place,
      site,
    }));
  }

  #compare(): Differences {
    const [row, before, after] = [this.#row, this.#before, this.#after];
    const differs = after.listed.has(row) && (!before.listed.has(row) || hasOtherRecord(before, after, row));
    return (this.#differences ??= differs
      ? differences(recordIn(before, row), recordIn(after, row)!)
      : { fields: new Set(), annotations: new Set() });
  }
}
