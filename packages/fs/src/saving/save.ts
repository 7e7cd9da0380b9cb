import type { Location } from '@adaptree/location';
import { syncDirectory } from '../disk.js';
import { attempt, hasCode } from '../errors.js';
import { File, unsaved } from '../file.js';
import { listings } from '../listing.js';
import { upwardsFrom } from '../names.js';
import { Origin, origins } from '../origin.js';
import { permissions } from '../permissions.js';
import { releaseBorrowers } from './borrowers.js';
import { Journal } from '../journal/journal.js';
import { remainders } from './remainders.js';
import { Plan, type Placement } from './plan.js';
import { Schedule } from './schedule.js';
import { Staging } from './staging.js';
import { take, type Step } from '../journal/steps.js';

/**
 * Saves an opened directory: plan, stage the new content, check for other programs' changes, rename, commit, and only
 * then delete. Up to the commit, all can be taken back, by this call or by the opening after a kill.
 */
export function save(root: Location): void {
  const plan = new Plan(root);
  if (plan.directories.size === 0) return plan.placements.forEach(settle);
  releaseBorrowers(plan);
  const { path } = origins.get(root)!;
  const journal = attempt('save', root, path, () => beginJournal(plan));
  try {
    const { staging, unsynced } = attempt('save', root, path, () => changeDisk(plan, journal));
    updateTree(plan, staging);
    attempt('clean up after saving', root, path, () => {
      unsynced.forEach(syncDirectory);
      journal.finish();
    });
  } finally {
    journal.close();
  }
}

interface Outcome {
  readonly staging: Staging;
  /** The directories that have yet to be synced. */
  readonly unsynced: readonly string[];
}

function topmost(directories: Iterable<string>): string[] {
  const all = new Set(directories);
  return [...all].filter((directory) => !upwardsFrom(directory).some((each) => each !== directory && all.has(each)));
}

/** The journal goes into the opened directory or, if that is read-only, into those that change. */
function beginJournal(plan: Plan): Journal {
  try {
    return Journal.begin(topmost(plan.directories.values()));
  } catch (error) {
    if (hasCode(error, 'EACCES', 'EPERM', 'EROFS')) return Journal.begin(topmost(plan.directories.keys()));
    // A full disk has no room for a journal, and deleting is what it needs.
    const onlyDeletes = [...plan.placements.values()].every(({ action }) => action === 'stay');
    if (onlyDeletes && hasCode(error, 'ENOSPC', 'EDQUOT')) return new Journal(topmost(plan.directories.keys()));
    throw error;
  }
}

/** Does all or nothing. */
function changeDisk(plan: Plan, journal: Journal): Outcome {
  try {
    return stageAndRename(plan, journal);
  } catch (error) {
    // If this fails too, the journal stays for the next opening.
    journal.rollBack();
    throw error;
  }
}

/** What a step is to the user, and the path that it is about. */
function wordsFor(step: Step, journal: Journal): [verb: string, path: string] {
  if (journal.temporaries.has(step.to, 'old')) return ['delete', step.from];
  return [step.fingerprint === undefined ? `rename ${step.from} to` : 'write', step.to];
}

function stageAndRename(plan: Plan, journal: Journal): Outcome {
  const staging = new Staging(plan, journal);
  const { steps, nodes, trash, directories } = new Schedule(staging.moves, staging.removals, journal.temporaries);
  // A lone rename happens whole or not at all, and so needs neither a record nor a backup.
  const isOneStep = steps.length === 1 && (trash.length === 0 || steps[0]!.backup !== undefined);
  if (!isOneStep) journal.noteSteps(steps, trash);
  staging.verify();
  journal.checkHeld();
  for (const [index, step] of steps.entries()) {
    if (!isOneStep) journal.noteBegun(index + 1);
    const [verb, path] = wordsFor(step, journal);
    attempt(verb, nodes[index], path, () => take(step, !isOneStep));
  }
  if (isOneStep) return { staging, unsynced: directories };
  directories.forEach(syncDirectory);
  journal.commit();
  return { staging, unsynced: [] };
}

/** Has the nodes know what is on disk now. */
function updateTree(plan: Plan, staging: Staging): void {
  const placements = [...plan.placements.values()];
  const leaving = placements.flatMap(({ entry, action }) => (entry && action !== 'stay' ? [entry] : []));
  for (const { directory, name } of [...leaving, ...plan.doomed.keys()]) {
    listings.get(directory!.node)!.onDisk.delete(name);
  }
  for (const entry of plan.doomed.keys()) entry.isGone = true;
  placements.forEach(settle);
  for (const task of staging.afterwards) task();
}

function settle({ node, directory, name, entry, action }: Placement): void {
  listings.get(directory)!.onDisk.set(name, node);
  if (entry && action !== 'write') {
    entry.directory = origins.get(directory)!;
    entry.name = name;
    entry.baseline.noteKept();
    return;
  }
  const kind = node instanceof File ? node.kind : 'directory';
  const origin = origins.set(node, new Origin(node, 'entry', kind, name, origins.get(directory)));
  const bytes = unsaved.get(node);
  if (bytes) origin.baseline.noteContent(bytes);
  unsaved.set(node, undefined);
  permissions.set(node, undefined);
  remainders.delete(node);
}
