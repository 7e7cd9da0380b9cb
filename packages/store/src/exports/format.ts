// The lines of an export. `docs/reference/export-format.md` describes them, and what is written must stay readable.
import type { StoredTable } from '../tables/settings.js';
import type { SqlValue } from '../types.js';

export const EXPORT_FORMAT = 1;
export const MOST_BYTES_IN_A_LINE = 256 * 2 ** 20;
/** Indexes among siblings are below it. */
export const MOST_CHILDREN = 2 ** 31;

export interface HeaderLine {
  readonly kind: 'adaptree-export';
  readonly format: number;
  /** Where the top was. */
  readonly path: string;
}

export interface NodeLine {
  readonly kind: 'node';
  readonly id: string;
  /** `null` for the top. */
  readonly parent: string | null;
  readonly name: string;
  /** Among all children of its parent, also those in the parent's record. */
  readonly index: number;
  /** Those of the children that are in the record. */
  readonly valueIndexes?: readonly number[] | undefined;
  readonly acls?: readonly { id: string; copied: boolean; entries: unknown }[] | undefined;
  /** The ids in its links that are of no node in the export. */
  readonly outside?: readonly string[] | undefined;
  readonly record: string;
}

/** It stands before the rows of its table. */
export interface TableLine extends Pick<StoredTable, 'name' | 'steps'> {
  readonly kind: 'table';
  readonly columns: readonly string[];
}

export type Cell = string | number | null | { bigint: string } | { bytes: string } | { float: string };

export interface RowLine {
  readonly kind: 'row';
  readonly values: readonly Cell[];
  /** The ids in its columns of references that are of no node in the export. */
  readonly outside?: readonly string[] | undefined;
}

export interface EndLine {
  readonly kind: 'end';
  readonly nodes: number;
  readonly rows: number;
}

export type Line = HeaderLine | NodeLine | TableLine | RowLine | EndLine;

export function cellFor(value: SqlValue): Cell {
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : { bigint: String(value) };
  if (ArrayBuffer.isView(value)) return { bytes: Buffer.from(value).toString('base64') };
  return typeof value === 'number' && !Number.isFinite(value) ? { float: String(value) } : value;
}

/** `undefined` for what is no cell. */
export function valueIn(cell: unknown): SqlValue | undefined {
  if (cell === null || typeof cell === 'string' || Number.isFinite(cell)) return cell as SqlValue;
  const [[tag, text] = [], ...others] = Object.entries(Object(cell));
  if (typeof text !== 'string' || others.length > 0) return undefined;
  if (tag === 'bigint' && /^-?\d{1,19}$/.test(text)) return BigInt(text);
  if (tag === 'float' && /^-?Infinity$/.test(text)) return Number(text);
  const bytes = tag === 'bytes' ? Buffer.from(text, 'base64') : undefined;
  return bytes?.toString('base64') === text ? bytes : undefined;
}
