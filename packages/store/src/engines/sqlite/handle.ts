import { rowsOf, type Database, type Statement } from './driver.js';

/** One handle of the driver, with the statements that it has prepared. */
export class Handle {
  private readonly statements = new Map<string, Statement>();

  constructor(readonly database: Database) {}

  run(sql: string, params: readonly unknown[] = [], asArrays = false): object[] {
    let statement = this.statements.get(sql);
    if (!statement) {
      statement = this.database.prepare(sql);
      if (asArrays) (statement.raw ?? statement.setReturnArrays)?.call(statement, true);
      this.statements.set(sql, statement);
    }
    const rows = rowsOf(statement, params);
    return asArrays ? rows.map((row) => (Array.isArray(row) ? row : Object.values(row))) : rows;
  }

  rollBack(): void {
    try {
      this.run('ROLLBACK');
    } catch {
      // After some failures, such as a full disk, SQLite has rolled back by itself.
    }
  }
}
