// One transaction writes at a time, so it can number its own commit, and the log needs no lock of its own.
import type { LogDialect } from '../dialect.js';

export const log: LogDialect = {
  now: "CAST((julianday('now') - 2440587.5) * 86400000 AS INTEGER)",

  async writeBoth(sql, first, second) {
    await sql.query(first.text, first.params);
    await sql.query(second.text, second.params);
  },

  // Tickets that were copied from PostgreSQL are far ahead of the numbers.
  ticketAndNumber: (lastNumber) =>
    `max((SELECT coalesce(max(ticket), 0) FROM adaptree_commits), ${lastNumber}) + 1, ${lastNumber} + 1`,

  // Only a copy from PostgreSQL has commits without a number.
  async lockAndNumber(sql, unnumbered, lastNumber, most) {
    const rows = await sql.query<{ ticket: number }>(`${unnumbered} LIMIT ${most}`);
    for (const { ticket } of rows) {
      await sql.query(`UPDATE adaptree_commits SET number = ${lastNumber} + 1 WHERE ticket = ?`, [ticket]);
    }
    return rows.length < most ? 'all' : 'some';
  },
};
