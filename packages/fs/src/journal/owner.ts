import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { hostname, uptime } from 'node:os';
import { threadId } from 'node:worker_threads';
import { hasCode, ifPossible } from '../errors.js';
import type { JournalName } from './format.js';

/** Nobody can ask whether a process of another machine lives. It counts as dead once its journal is this old. */
const PATIENCE_WITH_OTHER_MACHINES_MS = 30_000;
/** The id of a dead process may have passed to another. */
const PATIENCE_WITH_LIVING_PROCESSES_MS = 3_600_000;

/** The ids of the saves that this thread is in the middle of. */
export const runningHere = new Set<string>();

/** Stands for all the processes whose ids mean the same as ours. */
function machine(): string {
  const namespace = ifPossible(() => fs.readlinkSync('/proc/self/ns/pid'));
  return createHash('sha256')
    .update(`${ifPossible(hostname)} ${namespace}`)
    .digest('hex')
    .slice(0, 8);
}

/** Names this thread, as the owner of a journal. */
export function thisOwner(): string {
  return `${machine()}-${process.pid}-${threadId}`;
}

function isAlive(pid: number): boolean {
  try {
    // The signal 0 only asks.
    return process.kill(pid, 0);
  } catch (error) {
    return hasCode(error, 'EPERM');
  }
}

/** Whether the owner of a journal that was last written at this time may still be saving. */
export function mayBeAtWork({ id, owner }: JournalName, writtenMs: number): boolean {
  if (owner === thisOwner()) return runningHere.has(id);
  const [itsMachine, pid] = owner.split('-');
  const age = Date.now() - writtenMs;
  if (itsMachine !== machine()) return age < PATIENCE_WITH_OTHER_MACHINES_MS;
  const isFromBeforeBoot = age > (ifPossible(uptime) ?? Infinity) * 1000;
  return !isFromBeforeBoot && isAlive(Number(pid)) && age < PATIENCE_WITH_LIVING_PROCESSES_MS;
}
