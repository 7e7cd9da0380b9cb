import { getOrCreate } from '@adaptree/interface/internal';

/** A stack as a chain of links, which costs less than an array where most changes take three steps. */
interface Step {
  readonly undo: () => void;
  readonly previous: Step | undefined;
}

interface Journal {
  lastStep: Step | undefined;
  followUps: (() => void)[] | undefined;
  checks: (() => void)[] | undefined;
}

let journal: Journal | undefined;

/**
 * Runs a change to any number of trees, all or nothing. Any behavior may refuse at any point, so checking first cannot
 * be enough: each step records how to take it back. Changes nest, and follow-ups wait for the outermost to end.
 */
export function change<T>(steps: () => T): T {
  const outer = journal;
  const own = outer ?? { lastStep: undefined, followUps: undefined, checks: undefined };
  const start = own.lastStep;
  let result: T;
  journal = own;
  try {
    result = steps();
    if (!outer && own.checks) for (const check of own.checks) check();
  } catch (error) {
    // Taking a step back is no step of its own.
    journal = undefined;
    takeBack(own, start);
    throw error;
  } finally {
    journal = outer;
  }
  if (!outer && own.followUps) runAll(own.followUps);
  return result;
}

function takeBack(own: Journal, start: Step | undefined): void {
  while (own.lastStep !== start) {
    const { undo, previous } = own.lastStep!;
    own.lastStep = previous;
    undo();
  }
}

/** Runs every task, and then throws the first error, if any. */
export function runAll(tasks: Iterable<() => void>): void {
  const errors: unknown[] = [];
  for (const task of tasks) {
    try {
      task();
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0) throw errors[0];
}

/** Records how to take back the step that was just made. */
export function onRefusal(undo: () => void): void {
  if (journal) journal.lastStep = { undo, previous: journal.lastStep };
}

/** Runs a task once the running change is whole, or at once if there is none. */
export function afterChange(task: () => void): void {
  if (!journal) return task();
  journal.followUps ??= [];
  const { followUps } = journal;
  followUps.push(task);
  onRefusal(() => followUps.pop());
}

/** Runs a check once the running change is whole, while a refusal can still take it back. */
export function beforeChangeEnds(check: () => void): void {
  if (!journal) return check();
  journal.checks ??= [];
  const { checks } = journal;
  checks.push(check);
  onRefusal(() => checks.pop());
}

/** What a change learns about objects, for the events that follow it. The next change starts afresh. */
export class Notes<Note> {
  private readonly byChange = new WeakMap<Journal, Map<unknown, Note>>();

  constructor(private readonly blank: () => Note) {}

  on(object: unknown): Note {
    if (!journal) return this.blank();
    const notes = getOrCreate(this.byChange, journal, () => new Map<unknown, Note>());
    return getOrCreate(notes, object, this.blank);
  }
}

/** An assignment that a refusal takes back. */
export function assign<T, K extends keyof T>(object: T, key: K, value: T[K]): void {
  const before = object[key];
  object[key] = value;
  onRefusal(() => (object[key] = before));
}
