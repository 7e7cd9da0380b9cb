import { UniqueError } from '../catalog/errors.js';
import { refuseTaken, takeInAllNoted, uniqueIndexesOf } from '../catalog/keeping/unique.js';
import { inSession } from '../operating/sessions.js';
import type { Tables } from '../operating/task.js';
import type { TransactionHost } from '../transaction/host.js';
import type { NewNode } from './nodes.js';

function hasUniqueIndexes({ indexes }: TransactionHost, { layout }: Tables): boolean {
  return uniqueIndexesOf({ indexes, layout }).length > 0;
}

/** Before the first row is written: a row that another process has noted may hold a value. */
export async function prepareUniqueIndexes(host: TransactionHost, tables: Tables): Promise<void> {
  if (!hasUniqueIndexes(host, tables)) return;
  await inSession(host, tables, (session) => takeInAllNoted(session, uniqueIndexesOf(session)));
}

/**
 * For nodes whose entries are written. Those above them are written too, so each has its site.
 * @throws UniqueError, whose message has the line.
 */
export async function refuseTakenValues(
  host: TransactionHost,
  tables: Tables,
  nodes: readonly NewNode[],
): Promise<void> {
  if (nodes.length === 0 || !hasUniqueIndexes(host, tables)) return;
  await inSession(host, tables, async (session) => {
    const clashAmong = async (some: readonly NewNode[]): Promise<UniqueError | undefined> => {
      const ids = some.map(({ id }) => id);
      try {
        for (const index of uniqueIndexesOf(session)) await refuseTaken(session, index, ids);
        return undefined;
      } catch (error) {
        if (error instanceof UniqueError) return error;
        throw error;
      }
    };
    if (!(await clashAmong(nodes))) return;
    for (const node of nodes) {
      const clash = await clashAmong([node]);
      if (!clash) continue;
      clash.message = `Cannot import line ${node.line}: ${clash.message}`;
      throw clash;
    }
  });
}
