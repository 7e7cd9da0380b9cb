/** A removal and an addition that belong together. Each half is struck off when a parent has announced it. */
export interface Move {
  readonly way: readonly [oldParent: unknown, oldName: string | null, newParent: unknown, newName: string];
  readonly unannounced: Set<'removed' | 'added'>;
}

/** What one change has learned about an object, for the events that follow it. */
export interface Note {
  moves?: readonly Move[];
  modificationAnnounced?: boolean;
  detached?: boolean;
}

interface Journal {
  readonly undo: (() => void)[];
  readonly followUps: (() => void)[];
  notes: Map<unknown, Note> | undefined;
}

let journal: Journal | undefined;

/**
 * Runs a change to any number of trees, all or nothing. Any behavior may refuse at any point, so checking first cannot
 * be enough: each step records how to take it back. Changes nest, and follow-ups wait for the outermost to end.
 */
export function change<T>(steps: () => T): T {
  const outer = journal;
  const own = (journal ??= { undo: [], followUps: [], notes: undefined });
  const undoMark = own.undo.length;
  const followUpMark = own.followUps.length;
  let result: T;
  try {
    result = steps();
  } catch (error) {
    journal = undefined;
    while (own.undo.length > undoMark) own.undo.pop()!();
    own.followUps.length = followUpMark;
    throw error;
  } finally {
    journal = outer;
  }
  if (!outer) runAll(own.followUps);
  return result;
}

/** Runs every task, and then throws the first error, if any. */
export function runAll(tasks: Iterable<() => void>): void {
  let errors: unknown[] | undefined;
  for (const task of tasks) {
    try {
      task();
    } catch (error) {
      (errors ??= []).push(error);
    }
  }
  if (errors) throw errors[0];
}

/** Records how to take back the step that was just made. */
export function onRefusal(undo: () => void): void {
  journal?.undo.push(undo);
}

/** Runs a task once the running change is whole, or at once if there is none. */
export function afterChange(task: () => void): void {
  if (journal) journal.followUps.push(task);
  else task();
}

export function noteOn(object: unknown): Note {
  const notes = journal && (journal.notes ??= new Map<unknown, Note>());
  const note = notes?.get(object) ?? {};
  notes?.set(object, note);
  return note;
}

/** An assignment that a refusal takes back. */
export function assign<T, K extends keyof T>(object: T, key: K, value: T[K]): void {
  const before = object[key];
  object[key] = value;
  onRefusal(() => (object[key] = before));
}
