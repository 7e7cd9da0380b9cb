import { list, remove, statOrThrow } from '../disk.js';
import type { EntryKind } from '../kinds.js';
import { ifPossible } from '../errors.js';
import { mayBeAtWork } from './owner.js';
import { journalPath, journalsAmong, readJournal, type JournalName, type Reading } from './format.js';
import { Journal } from './journal.js';

/** Throws unless this user wrote it, here, for a save that is dead. Another's journal would act with our rights. */
function readAbandoned(directory: string, name: JournalName): Reading {
  const path = journalPath(directory, name);
  const { uid, mtimeMs } = statOrThrow(path);
  if (process.geteuid && Number(uid) !== process.geteuid()) throw new Error("It is another user's.");
  if (mayBeAtWork(name, Number(mtimeMs))) throw new Error('Its save is still running.');
  return readJournal(path);
}

function journalIn(directory: string, id: string): JournalName | undefined {
  return journalsAmong(list(directory).keys()).find((each) => each.id === id);
}

/** A journal has a say only in the directory that it is in. In another, it takes a twin there to agree. */
function twinIn(directory: string, id: string): string {
  const twin = journalIn(directory, id);
  if (twin?.stage !== 'twin' || readAbandoned(directory, twin).homes.length === 0) throw new Error('It has no twin.');
  return journalPath(directory, twin);
}

function endSave(directory: string, name: JournalName): void {
  const path = journalPath(directory, name);
  const reading = readAbandoned(directory, name);
  if (reading.homes.length === 0) return remove(path);
  const twins = reading.homes.slice(1).map((home) => twinIn(home, name.id));
  const journal = Journal.takeOver(path, name.id, name.stage, reading, twins);
  try {
    if (name.stage === 'done') journal.finish();
    else journal.rollBack();
  } finally {
    journal.close();
  }
}

function followTwin(directory: string, twin: JournalName): void {
  const [home] = readAbandoned(directory, twin).homes;
  const name = home === undefined ? undefined : journalIn(home, twin.id);
  if (name?.stage === 'twin') return;
  if (name) endSave(home!, name);
  remove(journalPath(directory, twin));
}

/**
 * The entries of a directory, after any save that was killed there is undone or finished. A journal that cannot be
 * trusted or followed stays where it is, as a file like any other, and does not keep the directory from being used.
 */
export function listRecovered(directory: string): Map<string, EntryKind> {
  const entries = list(directory);
  const journals = journalsAmong(entries.keys());
  for (const name of journals) {
    ifPossible(() => (name.stage === 'twin' ? followTwin(directory, name) : endSave(directory, name)));
  }
  return journals.length > 0 ? list(directory) : entries;
}
