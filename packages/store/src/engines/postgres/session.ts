// Prepared statements save planning, but belong to the server's session. Behind a pooler each transaction may have
// another session, and DISCARD ALL empties one. A read runs once, so that must be known before its function begins.
import { createHash } from 'node:crypto';
import { getOrCreate } from '@adaptree/interface/internal';
import { readStatement } from '../statements.js';
import { syntax } from './syntax.js';

interface Statement {
  readonly name: string;
  readonly text: string;
}

/** The store's own statements, as the server knows them, for the transactions that begin with the same one. */
export class Statements {
  private readonly known = new Map<string, Statement>();

  constructor(private readonly scope: string) {}

  get(sql: string): Statement {
    return getOrCreate(this.known, sql, () => ({
      name: `adaptree_${createHash('sha256').update(`${this.scope}:${sql}`).digest('hex').slice(0, 32)}`,
      text: readStatement(sql, syntax).text,
    }));
  }
}

/** What we know of the session behind one client of the pool. */
export class Session {
  private readonly prepared = new Set<string>();

  /** Without `keepsStatements`, nothing is prepared. */
  constructor(public keepsStatements: boolean) {}

  /**
   * Runs a transaction's first statement. It is prepared before all others of its `Statements`, so it fails if the
   * session has lost them. That is done in SQL, as the driver sends a prepared statement only by itself.
   */
  executing(first: Statement): string {
    if (!this.keepsStatements) return first.text;
    const name = `${first.name}_first`;
    if (this.prepared.has(name)) return `EXECUTE ${name}`;
    this.prepared.add(name);
    return `PREPARE ${name} AS ${first.text}; EXECUTE ${name}`;
  }
}
