// Writes the rows of an import's nodes, with all that is filed beside them.
import { randomUUID } from 'node:crypto';
import { describe } from '@adaptree/interface/internal';
import { differences, RawRecord } from '@adaptree/serializer/contract';
import { ImportError } from '../errors.js';
import type { NodeLine } from '../exports/format.js';
import { messageOf } from '../operating/reading.js';
import { writeAcls, type StoredAcls } from '../permissions/acl-text.js';
import { principalKeysIn } from '../permissions/principals.js';
import { insertLongAcls, insertPrincipals, type NodeText } from '../tables/acls.js';
import type { Authorship } from '../tables/authorship.js';
import { encodeName, encodeUuid } from '../tables/keys.js';
import type { StoreSql } from '../tables/layout.js';
import { insertingRevisions } from '../tables/revisions.js';
import { insertFreeUuids, insertNodes, insertUuids } from '../tables/writes.js';
import type { NewIds } from './ids.js';
import { Order, positionFor } from './order.js';
import { damaged } from './parsing.js';

export interface TopPlace {
  readonly parent: string;
  readonly name: string;
  readonly position: number;
}

export interface NewNode extends TopPlace {
  readonly line: number;
  readonly id: string;
  readonly valueIndexes: readonly number[] | undefined;
  readonly raw: RawRecord;
  readonly lists: Lists | undefined;
}

interface Lists extends StoredAcls {
  readonly ids: readonly string[];
  readonly principals: ReadonlySet<string>;
}

function recordIn({ record }: NodeLine, number: number): RawRecord {
  try {
    return new RawRecord(record);
  } catch (cause) {
    throw damaged(number, `its record cannot be read (${messageOf(cause)})`, { cause });
  }
}

function listsIn(line: NodeLine, number: number): Lists {
  const acls = new Map(line.acls!.map(({ id, copied, entries }) => [id, { copied, entries }]));
  try {
    return { ...writeAcls(acls, line), ids: [...acls.keys()], principals: principalKeysIn(acls, line) };
  } catch (cause) {
    throw damaged(number, `its lists of permissions cannot be read (${messageOf(cause)})`, { cause });
  }
}

export class NodeWriter {
  count = 0;
  emptiedLinks = 0;
  newUuids = 0;
  private pending: NewNode[] = [];
  private readonly order = new Order();

  constructor(
    private readonly sql: StoreSql,
    private readonly ids: NewIds,
    private readonly keepsAcls: boolean,
    private readonly commit: Authorship & { readonly time: number },
  ) {}

  /** The first is the top, and needs its place. */
  add(line: NodeLine, number: number, topPlace?: TopPlace): NewNode {
    const id = this.ids.of(line.id);
    const raw = recordIn(line, number);
    const parent = this.order.admit(line, number, id, raw.childKeys);
    const outside = line.outside && new Set(line.outside);
    raw.redirectLinks((target) => {
      if (!outside?.has(target)) return this.ids.of(target);
      this.emptiedLinks++;
      return null;
    });
    if (topPlace) raw.stopBeingRoot();
    if (!this.keepsAcls) raw.dropAcls();
    const lists = this.keepsAcls && line.acls?.length ? listsIn(line, number) : undefined;
    if (lists) this.sql.layout.requireFormat(2, `The list of permissions in line ${number} of the export`);
    const place = topPlace ?? { parent: parent!, name: line.name, position: positionFor(line.index) };
    const node = { line: number, id, ...place, valueIndexes: line.valueIndexes, raw, lists };
    this.pending.push(node);
    this.count++;
    return node;
  }

  /** Writes what has been added, and gives it. */
  async flush(): Promise<NewNode[]> {
    const { sql, pending: nodes } = this;
    this.pending = [];
    await this.fileUuids(nodes);
    const rows = nodes.map(({ line, id, parent, name, position, valueIndexes, raw, lists }) => ({
      line,
      id,
      parent,
      name: encodeName(name),
      position,
      revision: 1,
      value_positions: valueIndexes?.length ? JSON.stringify(valueIndexes.map(positionFor)) : null,
      record: raw.text,
      acls: lists?.column ?? null,
    }));
    const refused = await insertNodes(sql, rows, 'name or id');
    if (refused) {
      throw new ImportError(refused.line, `its id, or its name ${describe(refused.name)}, is another node's too.`);
    }
    await this.fileLists(nodes);
    if (sql.layout.settings.history) {
      const revisions = rows.map(({ id, record }) => {
        const { fields, annotations } = differences(undefined, record);
        return { node: id, revision: 1, fields: [...fields], annotations: [...annotations], replaces: undefined };
      });
      for (const { text, params } of insertingRevisions(revisions, this.commit)) await sql.query(text, params);
    }
    return nodes;
  }

  private async fileUuids(nodes: readonly NewNode[]): Promise<void> {
    const claims = nodes.flatMap(({ id, raw }) =>
      raw.uuids.map((given, at, all) => ({ uuid: encodeUuid(given), node: id, raw, all, at })),
    );
    const taken = await insertFreeUuids(this.sql, claims);
    for (const claim of taken) claim.uuid = claim.all[claim.at] = randomUUID();
    for (const [raw, uuids] of new Map(taken.map(({ raw, all }) => [raw, all]))) raw.replaceUuids(uuids);
    await insertUuids(this.sql, taken);
    this.newUuids += taken.length;
  }

  private async fileLists(nodes: readonly NewNode[]): Promise<void> {
    const long: NodeText[] = [];
    const principals: NodeText[] = [];
    for (const { id, lists } of nodes) {
      if (lists?.long !== undefined) long.push([id, lists.long]);
      for (const key of lists?.principals ?? []) principals.push([id, key]);
    }
    await insertLongAcls(this.sql, long);
    await insertPrincipals(this.sql, principals);
  }
}
