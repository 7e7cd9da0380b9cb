import type { NodeAcls } from '@adaptree/serializer/contract';
import type { Sql } from '../engines/dialect.js';
import { selectLongAcls, type RowWithAcls } from '../tables/acls.js';
import { AclCache } from './acl-cache.js';
import { isDigest, NO_ACLS, readAcls } from './acl-text.js';

/** By the store. */
const caches = new WeakMap<object, AclCache>();

/** Gives one attempt the lists of rows, for which it needs neither their records nor their nodes. */
export class AclReader {
  /** By digest. The cache may drop them while the attempt still needs them. */
  private long: Map<string, NodeAcls> | undefined = undefined;

  constructor(
    private readonly sql: Sql,
    private readonly store: object,
  ) {}

  /** Call it for rows before `of`. It gives a promise only if it has to ask the database. */
  fetch(rows: readonly RowWithAcls[]): Promise<void> | undefined {
    let lacking: Map<string, string> | undefined;
    for (const { id, acls: column } of rows) {
      if (!isDigest(column) || this.long?.has(column)) continue;
      const cached = this.cache.get(column);
      if (cached) (this.long ??= new Map()).set(column, cached);
      else (lacking ??= new Map()).set(column, id);
    }
    return lacking && this.readLong(lacking);
  }

  of({ id, acls: column }: RowWithAcls): NodeAcls {
    if (column === null || column === undefined) return NO_ACLS;
    if (isDigest(column)) return this.long!.get(column)!;
    return this.cache.get(column) ?? this.read(column, column, id);
  }

  private get cache(): AclCache {
    if (!caches.has(this.store)) caches.set(this.store, new AclCache());
    return caches.get(this.store)!;
  }

  private async readLong(idsByDigest: ReadonlyMap<string, string>): Promise<void> {
    const texts = await selectLongAcls(this.sql, [...idsByDigest.values()]);
    for (const [digest, id] of idsByDigest) {
      // Another transaction may have read it meanwhile.
      (this.long ??= new Map()).set(digest, this.cache.get(digest) ?? this.read(digest, texts.get(id), id));
    }
  }

  private read(column: string, text: string | undefined, id: string): NodeAcls {
    const acls = readAcls(text, id);
    this.cache.set(column, acls, text!.length);
    return acls;
  }
}
