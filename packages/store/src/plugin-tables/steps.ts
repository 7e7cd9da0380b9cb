import { describe } from '@adaptree/interface/internal';
import type { Connection } from '../engines/engine.js';
import { checkStatement } from '../engines/statements.js';
import { TransactionEndedError } from '../errors.js';
import type { SqlValue, TableDefinition, TableStep, TableStepContext } from '../types.js';

function ignore(): void {}

/** A statement that fails is the step's failure, also if the step has not awaited it, or has caught the error. */
async function runStep(connection: Connection, step: TableStep): Promise<void> {
  const { name: dialect, syntax } = connection.dialect;
  let last: Promise<unknown> = Promise.resolve();
  let hasEnded = false;

  function query(sql: string, params: readonly SqlValue[] = []): Promise<object[]> {
    if (hasEnded) {
      return Promise.reject(new TransactionEndedError('This step has ended. Await every query inside its function.'));
    }
    // The caller may change its array while the statement waits for its turn.
    const values = Array.isArray(params) ? [...params] : params;
    const rows = last.then(() => connection.queryForPlugin(checkStatement(sql, values, syntax), values));
    last = rows;
    rows.catch(ignore);
    return rows;
  }

  try {
    if (typeof step === 'function') await step({ dialect, query } as TableStepContext);
    else await query(typeof step === 'string' ? step : step[dialect]);
  } finally {
    // No statement may be left to run on a connection that has been given back.
    for (let awaited: unknown; awaited !== last;) await (awaited = last).catch(ignore);
    hasEnded = true;
  }
  await last;
}

/** Runs a table's steps after the first `done`. */
export async function runSteps(connection: Connection, table: TableDefinition, done: number): Promise<void> {
  for (let index = done; index < table.steps.length; index++) {
    try {
      await runStep(connection, table.steps[index]!);
    } catch (error) {
      const place = `\nThis is steps[${index}] of the table ${describe(table.name)}.`;
      if (error instanceof Error) Reflect.set(error, 'message', error.message + place);
      throw error;
    }
  }
}
