import { StoreError } from '../errors.js';
import { Ancestry, pathFor } from '../operating/ancestry.js';
import { Task, type Tables } from '../operating/task.js';
import type { TransactionHost } from '../transaction/host.js';
import type { ExportOptions, ExportResult, ExportStream } from '../types.js';
import { EXPORT_FORMAT, MOST_BYTES_IN_A_LINE, type Line } from './format.js';
import { nodeLines } from './node-lines.js';
import { namesIn, rowAt } from './paths.js';
import { rowLines } from './row-lines.js';
import { walkSubtree } from './subtree.js';
import { checkTarget, writeTo } from './target.js';

/** JSON allows these as they are, but terminals obey them, or tools take them for the end of a line. */
const UNSAFE = /[\x7f-\x9f\u2028\u2029]/g;

function textOf(line: Line): string {
  const text = JSON.stringify(line).replace(UNSAFE, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  // A code unit takes three bytes at most.
  if (3 * text.length <= MOST_BYTES_IN_A_LINE || Buffer.byteLength(text) <= MOST_BYTES_IN_A_LINE) return `${text}\n`;
  const what = line.kind === 'node' ? `The node with the id ${line.id}` : "A row of a plugin's table";
  throw new StoreError(`${what} takes more than 256 MB, which no import reads. Keep large files outside the store.`);
}

async function countNodes(task: Task, tables: Tables, top: string): Promise<number> {
  let count = 0;
  for await (const visits of walkSubtree(tables, top)) {
    task.signal?.throwIfAborted();
    count += visits.length;
  }
  return count;
}

export async function exportSubtree(
  host: TransactionHost,
  target: string | ExportStream,
  options: ExportOptions,
): Promise<ExportResult> {
  const task = new Task(host, 'store.export', options, ['path']);
  checkTarget(target);
  const names = namesIn(options.path === undefined ? '/' : options.path);
  const counts = { nodes: 0, rows: 0 };

  async function* texts(tables: Tables, top: string): AsyncGenerator<string> {
    const total = task.isWatched ? await countNodes(task, tables, top) : 0;
    const subtree = new Ancestry(tables, top);
    yield textOf({ kind: 'adaptree-export', format: EXPORT_FORMAT, path: pathFor(names) });
    for await (const lines of nodeLines(tables, top, subtree)) {
      yield lines.map(textOf).join('');
      await task.report((counts.nodes += lines.length), total);
    }
    for (const table of (tables.layout.settings.tables ?? []).filter(({ node }) => node)) {
      for await (const lines of rowLines(tables, table, top, subtree)) {
        task.signal?.throwIfAborted();
        yield lines.map(textOf).join('');
        counts.rows += lines.filter(({ kind }) => kind === 'row').length;
      }
    }
    yield textOf({ kind: 'end', ...counts });
  }

  await task.inTransaction('read', async (tables) => {
    const { id } = await rowAt(tables, names);
    await writeTo(target, texts(tables, id), task.signal);
  });
  return counts;
}
