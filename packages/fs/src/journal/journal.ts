import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { runAll } from '@adaptree/tree/internal';
import { remove, rename, safePath, statOf, syncDirectory } from '../disk.js';
import { ifPossible } from '../errors.js';
import { runningHere, thisOwner } from './owner.js';
import { journalPath, lineFor, sealOf, type Contents, type Reading, type Stage } from './format.js';
import { takeBack, type Step } from './steps.js';
import { Temporaries } from './temporaries.js';
import { writeAt } from '../writing.js';

/** The record on disk of a save under way. The save itself ends it, or after a kill the next opening, in the same way. */
export class Journal {
  private readonly owner = thisOwner();
  private descriptor: number | undefined = undefined;
  private stage: Stage = 'journal';
  private seal = '';
  private twins: string[] = [];
  private readonly contents: Contents;
  private length = 0;
  private begun = 0;

  /** Unless it comes from `begin` or `takeOver`, it has no file, and cannot undo a save that is killed. */
  constructor(
    homes: readonly string[],
    readonly temporaries = new Temporaries(),
  ) {
    this.contents = { homes, staged: [], steps: [], trash: [] };
  }

  static begin(homes: readonly string[]): Journal {
    const journal = new Journal(homes);
    try {
      journal.createFiles();
    } catch (error) {
      ifPossible(() => journal.erase());
      throw error;
    }
    return journal;
  }

  /** Takes over the journal of a dead save. Of several that try, one succeeds. */
  static takeOver(path: string, id: string, stage: Stage, reading: Reading, twins: string[]): Journal {
    const journal = new Journal(reading.homes, new Temporaries(id));
    Object.assign(journal.contents, reading);
    journal.stage = stage;
    journal.twins = twins;
    journal.length = reading.length;
    journal.begun = reading.begun;
    rename(path, journal.path);
    journal.descriptor = fs.openSync(safePath(journal.path), fs.constants.O_WRONLY | fs.constants.O_NOFOLLOW);
    return journal;
  }

  private get path(): string {
    return this.pathIn(this.contents.homes[0]!, this.stage);
  }

  private pathIn(home: string, stage: Stage): string {
    return journalPath(home, { id: this.temporaries.id, owner: this.owner, stage });
  }

  private createFiles(): void {
    runningHere.add(this.temporaries.id);
    const { homes } = this.contents;
    this.twins = homes.slice(1).map((home) => this.pathIn(home, 'twin'));
    for (const twin of this.twins) {
      const descriptor = fs.openSync(safePath(twin), 'wx', 0o600);
      try {
        writeAt(descriptor, lineFor({ homes }, homes, sealOf(twin)), 0);
        fs.fsyncSync(descriptor);
      } finally {
        fs.closeSync(descriptor);
      }
    }
    this.descriptor = fs.openSync(safePath(this.path), 'wx', 0o600);
    this.seal = sealOf(this.path);
    this.append({ homes });
  }

  private append(part: Partial<Contents>): void {
    if (this.descriptor === undefined) return;
    const line = lineFor(part, this.contents.homes, this.seal);
    writeAt(this.descriptor, line, this.length);
    this.length += line.length;
  }

  /** Comes before anything is made under that temporary name. */
  noteStaged(path: string): void {
    this.contents.staged.push(path);
    this.append({ staged: [path] });
  }

  noteSteps(steps: readonly Step[], trash: readonly string[]): void {
    this.contents.steps = steps;
    this.contents.trash = trash;
    if (this.descriptor === undefined) return;
    this.append({ steps, trash });
    fs.fsyncSync(this.descriptor);
    this.contents.homes.forEach(syncDirectory);
  }

  /** The count is the file's length, since journaling file systems keep changes of that in order with renames. */
  noteBegun(count: number): void {
    if (this.descriptor !== undefined) fs.ftruncateSync(this.descriptor, this.length + count);
    this.begun = count;
  }

  /** Throws if another opening took this save for dead. */
  checkHeld(): void {
    if (this.descriptor === undefined || statOf(this.path)) return;
    throw new Error('the save took so long that another process has undone it. Open the directory again.');
  }

  /** From here on the save is finished, and no longer undone. */
  commit(): void {
    if (this.descriptor !== undefined) rename(this.path, this.pathIn(this.contents.homes[0]!, 'done'));
    this.stage = 'done';
  }

  /** Ends a save that was committed, by deleting what it gave up. */
  finish(): void {
    const trash = this.contents.trash.filter((path) => this.temporaries.has(path, 'old'));
    if (trash.length > 0) syncDirectory(this.contents.homes[0]!);
    runAll([
      ...trash.map((path) => () => remove(path)),
      () => new Set(trash.map((path) => dirname(path))).forEach(syncDirectory),
      () => this.erase(),
      () => syncDirectory(this.contents.homes[0]!),
    ]);
  }

  /** Puts the disk back. Once something cannot be put back, new content stays too, as it may be all that has a name. */
  rollBack(): void {
    this.checkHeld();
    const steps = this.contents.steps.slice(0, this.begun);
    let isWhole = true;
    for (const step of steps.toReversed()) {
      if (!takeBack(step, isWhole)) isWhole = false;
      this.noteBegun(this.begun - 1);
    }
    new Set(steps.flatMap(({ from, to }) => [dirname(from), dirname(to)])).forEach(syncDirectory);
    for (const path of isWhole ? this.contents.staged : []) if (this.temporaries.has(path, 'new')) remove(path);
    this.erase();
  }

  private erase(): void {
    try {
      for (const path of [this.path, ...this.twins]) remove(path);
    } finally {
      this.close();
    }
  }

  close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    runningHere.delete(this.temporaries.id);
    if (descriptor !== undefined) ifPossible(() => fs.closeSync(descriptor));
  }
}
