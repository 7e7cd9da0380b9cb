// Writers leave the number of their commit empty. A sequence is not in the order of commits, so a reader would pass
// by one that is still running, and a counter that all update would make them all conflict.
import type { LogDialect } from '../dialect.js';

/** The first number is "alog" in ASCII, and the second tells the stores of one database apart. */
const LOCK = "SELECT pg_advisory_xact_lock(1634496359, 'adaptree_commits'::regclass::oid::integer)";

export const log: LogDialect = {
  now: '(extract(epoch FROM clock_timestamp()) * 1000)::bigint',
  writeBoth: (sql, first, second) =>
    sql.query(`WITH written AS (${first.text}) ${second.text}`, [...first.params, ...second.params]),
  ticketAndNumber: () => "nextval('adaptree_positions'), NULL",

  async lockAndNumber(sql, unnumbered, lastNumber, most) {
    await sql.query(LOCK);
    // The array keeps the planner to the primary key, and the positions in it are the order.
    const [row] = await sql.query<{ count: number }>(
      `WITH batch AS MATERIALIZED (SELECT ARRAY(${unnumbered} LIMIT ${most}) AS tickets),
        numbered AS (
          UPDATE adaptree_commits SET number = ${lastNumber} + width_bucket(ticket, (SELECT tickets FROM batch))
          WHERE ticket = ANY ((SELECT tickets FROM batch)::bigint[]))
      SELECT cardinality(tickets) AS count FROM batch`,
    );
    return row!.count < most ? 'all' : 'some';
  },
};
