import { badArgument, checkString } from '@adaptree/interface/internal';
import { differences, outlineOf } from '@adaptree/serializer/contract';
import { ImportError } from '../errors.js';
import type { EndLine, Line, NodeLine, TableLine } from '../exports/format.js';
import { namesIn, rowAt } from '../exports/paths.js';
import { pathFor } from '../operating/ancestry.js';
import { indexRows } from '../operating/indexing.js';
import { checkFlag, Task, type Tables } from '../operating/task.js';
import { insertCommit } from '../tables/commits.js';
import { isTooLong, MOST_CODE_POINTS } from '../tables/keys.js';
import type { TransactionHost } from '../transaction/host.js';
import type { ImportOptions, ImportResult } from '../types.js';
import { makePlace, type Destination } from './destination.js';
import { NewIds } from './ids.js';
import { linesIn } from './lines.js';
import { NodeWriter, type NewNode } from './nodes.js';
import { damaged, parseLine } from './parsing.js';
import { RowWriter } from './rows.js';
import { openSource, type Source } from './source.js';
import { prepareUniqueIndexes, refuseTakenValues } from './unique.js';

/** Each may be long, so it does not try for ever. */
const MOST_ATTEMPTS = 10;

const MAY_FOLLOW: Record<Line['kind'], readonly Line['kind'][]> = {
  'adaptree-export': ['node'],
  node: ['node', 'table', 'end'],
  table: ['row'],
  row: ['row', 'table', 'end'],
  end: [],
};

/** One attempt. */
class Import {
  top: NewNode | undefined = undefined;
  private readonly commit = { time: Date.now(), caller: undefined, note: undefined };
  private readonly nodes: NodeWriter;
  private rows: RowWriter | undefined = undefined;
  private rowCount = 0;

  constructor(
    private readonly task: Task,
    private readonly tables: Tables,
    private readonly destination: Destination,
    private readonly ids: NewIds,
    private readonly options: ImportOptions,
  ) {
    this.nodes = new NodeWriter(tables, this.ids, options.acls !== false, this.commit);
  }

  async run(source: Source): Promise<ImportResult> {
    await prepareUniqueIndexes(this.task.host, this.tables);
    let last: { kind: Line['kind']; number: number } | undefined;
    for await (const lines of linesIn(source.read())) {
      for (const text of lines) {
        const { number } = text;
        const line = parseLine(text, !last);
        if (last && !MAY_FOLLOW[last.kind].includes(line.kind)) {
          throw damaged(number, `a line of the kind "${line.kind}" cannot follow one of the kind "${last.kind}"`);
        }
        last = { kind: line.kind, number };
        // Most lines need no waiting.
        const taking = this.take(line, number);
        if (taking) await taking;
      }
      await this.flush();
      await this.task.report(source.position, source.size);
    }
    if (!last) throw new ImportError(1, 'the file is empty. Give what store.export() has written.');
    if (last.kind !== 'end') throw new ImportError(last.number, 'the file is cut short after it. Export it again.');

    const path = pathFor([...this.destination.names, this.top!.name]);
    if (this.tables.layout.settings.log) await this.log(path);
    const { count, emptiedLinks, newUuids } = this.nodes;
    return { path, nodes: count, emptiedLinks, newUuids };
  }

  private take(line: Line, number: number): Promise<void> | undefined {
    if (line.kind === 'node') {
      if (!this.top) return this.takeTop(line, number);
      this.nodes.add(line, number);
    } else if (line.kind === 'row') {
      this.rows!.add(line, number);
      this.rowCount++;
    } else if (line.kind !== 'adaptree-export') {
      return this.endPart(line, number);
    }
    return undefined;
  }

  private async takeTop(line: NodeLine, number: number): Promise<void> {
    const { name = line.name } = this.options;
    if (name === '' && this.options.name === undefined) {
      throw new ImportError(number, 'the top of the export has no name. Pass one as `name`.');
    }
    const position = await makePlace(this.task.host, this.tables, this.destination, { name, line: number });
    this.top = this.nodes.add(line, number, { parent: this.destination.parent.id, name, position });
  }

  private async endPart(line: TableLine | EndLine, number: number): Promise<void> {
    await this.flush();
    await this.rows?.close();
    this.rows = line.kind === 'table' ? await RowWriter.open(this.tables, this.ids, line, number) : undefined;
    if (line.kind === 'table' || (line.nodes === this.nodes.count && line.rows === this.rowCount)) return;
    const found = `${this.nodes.count} and ${this.rowCount}`;
    throw damaged(number, `it counts ${line.nodes} nodes and ${line.rows} rows, and the file has ${found}`);
  }

  private async flush(): Promise<void> {
    const { tables } = this;
    const nodes = await this.nodes.flush();
    const ids = nodes.map(({ id }) => id);
    await indexRows(this.task.host, tables, ids);
    await refuseTakenValues(this.task.host, tables, nodes);
    await this.rows?.flush();
  }

  private log(path: string): Promise<void> {
    const { id, raw, lists } = this.top!;
    const { fields, annotations } = differences(undefined, raw.text);
    const names = { fields: [...fields], annotations: [...annotations], acls: lists?.ids ?? [] };
    const change = {
      kind: 'added',
      id,
      type: outlineOf(raw.text).type!,
      path,
      previousPath: undefined,
      ...names,
    } as const;
    return insertCommit(this.tables, { ...this.commit, changes: [change], messages: [] });
  }
}

export async function importSubtree(
  host: TransactionHost,
  given: string | AsyncIterable<Uint8Array | string>,
  options: ImportOptions,
): Promise<ImportResult> {
  const task = new Task(host, 'store.import', options, ['into', 'name', 'acls']);
  const { into, name, acls } = options;
  if (into === undefined) throw badArgument('store.import: into', "a path, such as '/'", into);
  const names = namesIn(into);
  if (name !== undefined && isTooLong(checkString(name, 'store.import: name'))) {
    throw badArgument('store.import: name', `of ${MOST_CODE_POINTS} code points at most`, name);
  }
  checkFlag(acls, 'store.import: acls');

  const source = await openSource(given, task);
  // The same in each attempt, by which PostgreSQL's engine tells a key that clashes from a conflict.
  const ids = new NewIds();
  const unsaved: Import[] = [];
  try {
    const result = await task.write(async (tables) => {
      const attempt = new Import(task, tables, { parent: await rowAt(tables, names), names }, ids, options);
      unsaved.push(attempt);
      return attempt.run(source);
    }, MOST_ATTEMPTS);
    unsaved.pop();
    host.noteLogged();
    return result;
  } finally {
    // Indexing has started the plugins of sites that were not saved.
    for (const { top } of unsaved) if (top) host.sites.noteRemoved(top.id);
    await source.close();
  }
}
