import type { Sql } from '../engines/dialect.js';
import { StoreFormatError } from '../errors.js';
import type { NodeRow } from './format.js';
import { Layout, refuseNewerFormat, type StoreRow } from './layout.js';

/** What a transaction's snapshot shows at first. */
export interface Beginning {
  readonly layout: Layout;
  readonly root: NodeRow;
}

function firstOf(rows: readonly unknown[]): NodeRow & StoreRow {
  if (rows.length > 0) return rows[0] as NodeRow & StoreRow;
  throw new StoreFormatError('The store has lost its root. Restore it from a backup.');
}

/** Follows the layout of an open store's database, which another process may change at any time. */
export class LayoutWatch {
  constructor(private lastSeen: Layout) {}

  /** As the latest transaction has found it. */
  get layout(): Layout {
    return this.lastSeen;
  }

  /** The statement to begin a transaction with. It works in every later format too. */
  get firstStatement(): string {
    return this.lastSeen.firstStatement;
  }

  /** Takes the rows of that statement. Only the first transactions after an upgrade have to ask for more. */
  begin(sql: Sql, firstRows: readonly unknown[]): Beginning | Promise<Beginning> {
    const row = firstOf(firstRows);
    if (!this.lastSeen.isOf(row)) {
      const { label } = this.lastSeen;
      refuseNewerFormat(label, row.format);
      if (row.format > 1 && row.settings === undefined) return this.beginAfterUpgrade(sql, row.format);
      this.lastSeen = new Layout(label, row);
    }
    return { layout: this.lastSeen, root: row };
  }

  private async beginAfterUpgrade(sql: Sql, format: number): Promise<Beginning> {
    const layout = await Layout.read(sql, this.lastSeen.label, format);
    this.lastSeen = layout;
    return { layout, root: firstOf(await sql.query(layout.firstStatement)) };
  }
}
