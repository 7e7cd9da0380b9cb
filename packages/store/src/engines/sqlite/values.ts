// A plugin's values on their way to either driver and back.
import { badArgument } from '@adaptree/interface/internal';
import type { SqlValue } from '../../types.js';
import { narrow } from '../engine.js';
import type { Handle } from './handle.js';

/** `node:sqlite` binds bytes that have no memory behind them as NULL. */
const NO_BYTES = new Uint8Array(new ArrayBuffer(1), 0, 0);

export function toBound(value: SqlValue): SqlValue {
  // The drivers bind every number as a float, which a column of text would keep as "1.0".
  if (Number.isSafeInteger(value)) return BigInt(value as number);
  return ArrayBuffer.isView(value) && value.byteLength === 0 ? NO_BYTES : value;
}

/** Some versions of `node:sqlite` store such a text whole, and give it back only up to the `\0`. */
export function refuseTextThatIsCut(handle: Handle, params: readonly SqlValue[]): void {
  const index = params.findIndex((value) => typeof value === 'string' && value.includes('\0'));
  if (index < 0) return;
  const [probe] = handle.run('SELECT char(0) AS text') as { text: string }[];
  if (probe!.text === '\0') return;
  const expected = `free of \\0, at which node:sqlite of Node ${process.versions.node} cuts a text short`;
  throw badArgument(`tx.query: params[${index}]`, expected, params[index]);
}

export function plainRow(row: object): object {
  const columns = Object.entries(row).map(([name, value]) => [name, plainValue(value)]);
  return Object.fromEntries(columns);
}

/** As PostgreSQL's driver gives it. */
function plainValue(value: unknown): unknown {
  if (typeof value === 'bigint') return narrow(value);
  return ArrayBuffer.isView(value) ? Buffer.from(value.buffer, value.byteOffset, value.byteLength) : value;
}
