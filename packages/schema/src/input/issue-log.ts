import type { Invalid } from '@adaptree/interface';
import { getOrCreate } from '@adaptree/interface/internal';
import { problemsOf } from '../errors/contained.js';
import { issueAt, pathTo, reasonOf, type Issue, type PathKey, type Place } from '../errors/issues.js';
import { InvalidValue } from '../errors/values.js';

/** Ends a build at once. It is no `Invalid`, so that nothing on the way records it and goes on. */
export class PastLimit extends Error {
  readonly issue: Issue;

  constructor(place: Place, reason: string) {
    super();
    this.issue = issueAt(place, new InvalidValue(reason));
  }
}

export function tooDeep(place: Place): PastLimit {
  return new PastLimit(place, 'The input is nested more than 1,000 levels deep.');
}

/** What reading noted about one path, and about those below it. */
class PathNotes {
  readonly below = new Map<PathKey, PathNotes>();
  /** Why the value could not be read, which says more than the error of validating it unread. */
  unreadable: Invalid | undefined;
  /** Whether a default was to stand here, and its factory threw. */
  hasCrashed = false;
  /** The numbers that a form gave the rows here. */
  rowNumbers: readonly PathKey[] | undefined;
}

function addNotes(top: PathNotes, place: Place): PathNotes {
  let notes = top;
  for (const key of pathTo(place)) notes = getOrCreate(notes.below, key, () => new PathNotes());
  return notes;
}

/** What was noted about a place, and its path as the input spells it. */
function follow(top: PathNotes, place: Place): { notes: PathNotes | undefined; path: PathKey[] } {
  const path = pathTo(place);
  let notes: PathNotes | undefined = top;
  for (let step = 0; notes && step < path.length; step++) {
    const key: PathKey = path[step]!;
    path[step] = notes.rowNumbers?.[key as number] ?? key;
    notes = notes.below.get(key);
  }
  return { notes, path };
}

function issueFor(path: PathKey[], error: Invalid): Issue {
  return { path, message: reasonOf(error), code: error.code };
}

/** Gathers what goes wrong while input is read, and joins that with what validation finds. */
export class IssueLog {
  /** The verdict on a value that was left unread, of which nothing is known. */
  static readonly SKIPPED: Invalid = /* @__PURE__ */ Object.create(InvalidValue.prototype);

  private readonly unreadable: [Place, Invalid][] = [];
  private readonly crashes: [Place, unknown][] = [];
  private readonly numbered: [Place, readonly PathKey[]][] = [];
  private unreadableCount = 0;

  constructor(private readonly maxIssues: number) {}

  get size(): number {
    return this.unreadableCount + this.crashes.length;
  }

  /** Whether the rest of the input need not be read. */
  get isFull(): boolean {
    return this.unreadableCount > this.maxIssues || this.crashes.length > this.maxIssues;
  }

  /** How many faults validation must find at most. The default that a crash left out is one, and gives no issue. */
  get maxFaults(): number {
    return this.maxIssues + this.crashes.length;
  }

  addUnreadable(place: Place, error: Invalid): void {
    this.unreadable.push([place, error]);
    this.countUnreadable();
  }

  /** Counts a value whose error is left to validation. */
  countUnreadable(): void {
    this.unreadableCount++;
  }

  addCrash(place: Place, error: unknown): void {
    this.crashes.push([place, error]);
  }

  addRowNumbers(place: Place, numbers: readonly PathKey[]): void {
    if (numbers.some((number, index) => number !== index)) this.numbered.push([place, numbers]);
  }

  /** The issues, given validation's error, and whether that ended early. */
  issues(invalid: Invalid | undefined, hasStopped: boolean): Issue[] {
    if (!invalid && this.size === 0) return [];
    const issues: Issue[] = [];
    let hasMore = hasStopped || this.isFull;
    for (const issue of this.joined(invalid)) {
      if (issues.length === this.maxIssues) {
        hasMore = true;
        break;
      }
      issues.push(issue);
    }
    // A default factory may trip over a bad value. Then that value is the news, and not the default that is missing.
    if (issues.length === 0 && this.crashes.length > 0) throw this.crashes[0]![1];
    if (hasMore) issues.push(tooMany(this.maxIssues));
    return issues;
  }

  private *joined(invalid: Invalid | undefined): Generator<Issue> {
    const top = new PathNotes();
    for (const [place, error] of this.unreadable) addNotes(top, place).unreadable = error;
    for (const [place] of this.crashes) addNotes(top, place).hasCrashed = true;
    for (const [place, numbers] of this.numbered) addNotes(top, place).rowNumbers = numbers;

    const told = new Set<PathNotes | undefined>();
    for (const [place, found] of invalid ? problemsOf(invalid) : []) {
      const { notes, path } = follow(top, place);
      if (notes?.hasCrashed || told.has(notes)) continue;
      if (notes?.unreadable) told.add(notes);
      const error = notes?.unreadable ?? found;
      if (error !== IssueLog.SKIPPED) yield issueFor(path, error);
    }
    for (const [place, error] of this.unreadable) {
      const { notes, path } = follow(top, place);
      if (!told.has(notes) || error !== notes?.unreadable) yield issueFor(path, error);
    }
  }
}

function tooMany(maxIssues: number): Issue {
  const message = `There are more problems: the search stops after ${maxIssues}.`;
  return { path: [], message, code: 'ERR_TOO_MANY_ISSUES' };
}
