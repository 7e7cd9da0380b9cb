import type { Sql } from '../engines/dialect.js';
import { numberAll } from '../tables/commits.js';

/** Has a log that was copied go on in its new database, which may number commits in another way. */
export async function continueLog(to: Sql): Promise<void> {
  await numberAll(to);
  const [row] = await to.query<{ last: number | null }>('SELECT max(ticket) AS last FROM adaptree_commits');
  await to.dialect.reservePositionsUpTo(to, row!.last ?? 0);
  await to.query('UPDATE adaptree_consumers SET owner = NULL, expires = 0');
}
