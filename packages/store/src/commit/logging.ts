// The step of a commit that writes the log and the history.
import { outlineOf } from '@adaptree/serializer/contract';
import type { Statement } from '../engines/dialect.js';
import type { Row } from '../nodes/row.js';
import type { Authorship } from '../tables/authorship.js';
import { insertingCommit } from '../tables/commits.js';
import type { StoreSql } from '../tables/layout.js';
import { deleteRevisionsBelow, insertingRevisions, type NewRevision } from '../tables/revisions.js';
import type { Change, LoggedChange } from '../types.js';
import type { ChangeSet } from './change-set.js';

/** What an attempt has to say of its commit, besides the changes. */
export class Journal implements Authorship {
  /** Each is a `Message` as JSON. */
  readonly messages: string[] = [];
  isLogged = false;
  private moment: number | undefined = undefined;

  constructor(
    readonly caller: string | undefined,
    readonly note: string | undefined,
  ) {}

  /** The log and the history give one commit the same. */
  get time(): number {
    return (this.moment ??= Date.now());
  }
}

export interface Logging extends StoreSql {
  readonly journal: Journal;
}

function toLog({ after }: ChangeSet, row: Row, change: Change): LoggedChange {
  const { kind, id, path, previousPath } = change;
  const { type = '' } = outlineOf(after.edits.get(row)?.record ?? (row.isStored ? row.stored.record : ''));
  const [fields, annotations, acls] = [[...change.fields], [...change.annotations], [...change.acls]];
  return { kind, id, type, path, previousPath, fields, annotations, acls };
}

/** `undefined` if the commit has nothing to tell. */
function loggingOf(sql: Logging, changeSet: ChangeSet): Statement | undefined {
  const { caller, note, time, messages } = sql.journal;
  const changes = Array.from(changeSet.changes, ([row, change]) => toLog(changeSet, row, change));
  if (changes.length === 0 && messages.length === 0) return undefined;
  return insertingCommit(sql, { caller, note, time, changes, messages });
}

function revisionsIn({ after, changes }: ChangeSet): NewRevision[] {
  return Array.from(after.edits.keys(), (row) => {
    const { fields, annotations } = changes.get(row)!;
    const stored = row.isStored ? row.stored : undefined;
    const revision = (stored?.revision ?? 0) + 1;
    return { node: row.id, revision, fields: [...fields], annotations: [...annotations], replaces: stored?.record };
  });
}

async function write(sql: Logging, changeSet: ChangeSet): Promise<void> {
  const { log, history } = sql.layout.settings;
  const logging = log && loggingOf(sql, changeSet);
  const revisions = history ? revisionsIn(changeSet) : [];
  const statements = insertingRevisions(revisions, sql.journal);
  if (logging && statements.length > 0) await sql.dialect.log.writeBoth(sql, logging, statements.pop()!);
  else if (logging) statements.push(logging);
  for (const { text, params } of statements) await sql.query(text, params);
  sql.journal.isLogged = logging !== undefined;

  // Last, so that two writers of neighbouring nodes cannot each read an index page before the other writes to it.
  for (const { node, revision } of revisions) {
    const oldest = revision - history!.keep;
    if (oldest > 1) await deleteRevisionsBelow(sql, node, oldest);
  }
}

export function writeLogAndHistory(sql: Logging, changeSet: ChangeSet): Promise<void> | undefined {
  const { log, history } = sql.layout.settings;
  return log || history ? write(sql, changeSet) : undefined;
}
