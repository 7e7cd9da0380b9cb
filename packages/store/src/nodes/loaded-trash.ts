import { findUpwards, parentOf } from '@adaptree/component/internal';
import { placeOf } from '@adaptree/serializer/contract';
import type { TrashEntry } from '../tables/trash.js';
import { rowOf, type Row } from './row.js';

/** A top of the trash that is in memory. */
export interface TrashTop {
  readonly entry: TrashEntry;
  /** What the storage of its former parent called it. */
  readonly key: string;
}

/** The tops of the trash that one attempt has in memory. For any of its rows, this is right and the table is not. */
export class LoadedTrash {
  private readonly tops = new Map<Row, TrashTop>();

  add(row: Row, top: TrashTop): void {
    this.tops.set(row, top);
  }

  delete(row: Row): void {
    this.tops.delete(row);
  }

  /** A node that has been given a parent has left the trash by that. */
  get(row: Row | undefined): TrashTop | undefined {
    return row && parentOf(row.node) === null ? this.tops.get(row) : undefined;
  }

  *[Symbol.iterator](): Generator<[Row, TrashTop]> {
    for (const [row, top] of this.tops) if (this.get(row)) yield [row, top];
  }

  /** Whether a top leads to a node through listed children. */
  holds(node: object): boolean {
    const highest = findUpwards(node, (each) => placeOf(each as object)?.key === undefined);
    return this.get(rowOf(highest)) !== undefined;
  }
}
