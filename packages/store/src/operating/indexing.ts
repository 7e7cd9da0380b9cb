// Keeps the indexes right for rows that a task has written without a commit.
import { takeIn } from '../catalog/keeping/catching-up.js';
import { indexesOf } from '../catalog/model/session.js';
import { insertNotes } from '../catalog/tables/backlog.js';
import type { TransactionHost } from '../transaction/host.js';
import { inSession } from './sessions.js';
import type { Tables } from './task.js';

/** It writes the entries of this program's indexes, and notes the rows for all others. */
export async function indexRows(host: TransactionHost, tables: Tables, ids: readonly string[]): Promise<void> {
  const { own, others } = indexesOf({ indexes: host.indexes, layout: tables.layout });
  await insertNotes(tables, others, ids);
  if (own.length === 0) return;
  const troubled = new Set<string>();
  for (let done = 0; done < ids.length;) {
    const [, count] = await inSession(host, tables, (session) =>
      takeIn(session, own, ids.slice(done), ({ id }) => troubled.add(id)),
    );
    done += count;
  }
  // Catching up tells `onError` of them, and a process that has their classes takes them in.
  const numbers = own.map(({ number }) => number);
  await insertNotes(tables, numbers, [...troubled]);
}
