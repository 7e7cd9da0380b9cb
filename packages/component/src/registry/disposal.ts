import { getOrCreate, isPromise } from '@adaptree/interface/internal';
import type { Build } from './builds.js';
import { isInForce } from './covering.js';
import { runInScope } from './current.js';
import { forgetOwner, isDisposable, ownersOf } from './owners.js';
import type { Registration } from './registration.js';

/** What the disposal of a utility threw. */
export interface DisposalFailure {
  readonly registration: Registration;
  readonly error: unknown;
}

/** Whether a registration needs its utility no more, though it is still in its table. */
export type HasLetGo = (owner: Registration, build: Build) => boolean;

/**
 * Disposes of the utilities of these builds, each once, and before those that its factory asked for. One that another
 * registration still has is left open. It also waits for those whose disposal has begun already.
 */
export function disposeBuilds(builds: readonly Build[], hasLetGo?: HasLetGo): Promise<DisposalFailure[]> {
  const begun = builds.flatMap(({ disposal }) => disposal ?? []);
  const own = builds.filter(({ disposal }) => !disposal);
  const disposal = disposeInOrder(own, begun, hasLetGo);
  for (const build of own) build.disposal = disposal;
  return disposal;
}

/** It awaits only where it has to, so that an old utility is mostly closed before its successor is built. */
async function disposeInOrder(
  builds: readonly Build[],
  begun: readonly Promise<unknown>[],
  hasLetGo: HasLetGo | undefined,
): Promise<DisposalFailure[]> {
  if (begun.length > 0) await Promise.all(begun);
  const utilities = new Map<Build, unknown>();
  for (const build of builds) {
    // Whoever asked for the utility has had the rejection.
    const utility = isPromise(build.utility) ? await build.utility.catch(() => undefined) : build.utility;
    utilities.set(build, utility);
    forgetOwner(build.registration, utility);
  }
  // One that several factories give has the place of the first.
  const firstBuilds = new Map<unknown, Build>();
  for (const build of usedFirst(builds)) getOrCreate(firstBuilds, utilities.get(build), () => build);

  const failures: DisposalFailure[] = [];
  for (const [utility, build] of [...firstBuilds].reverse()) {
    if (!isDisposable(utility)) continue;
    if (ownersOf(utility).some((owner) => isInForce(owner) && !hasLetGo?.(owner, build))) continue;
    try {
      const dispose = utility[Symbol.asyncDispose] ?? utility[Symbol.dispose];
      const closing = runInScope({ registry: build.registry }, () => dispose?.call(utility));
      if (closing) await closing;
    } catch (error) {
      failures.push({ registration: build.registration, error });
    }
  }
  return failures;
}

/** The builds in the order in which they finished, except that each comes after all that it used. */
function usedFirst(builds: readonly Build[]): Build[] {
  const ordered = new Set<Build>();
  const opened = new Set<Build>();
  const pending = builds.toSorted((a, b) => b.finishedAt - a.finishedAt);
  for (let next = pending.at(-1); next; next = pending.at(-1)) {
    if (opened.has(next)) {
      ordered.add(next);
      pending.pop();
      continue;
    }
    opened.add(next);
    for (const used of [...next.used].reverse()) if (!opened.has(used)) pending.push(used);
  }
  const wanted = new Set(builds);
  return [...ordered].filter((build) => wanted.has(build));
}

/** Those of the candidates that asked for one of these builds, directly or through others. */
export function usersAmong(candidates: readonly Build[], builds: readonly Build[]): Build[] {
  const users = new Map<Build, Build[]>();
  // Both sets grow as they are read.
  const known = new Set(candidates);
  for (const user of known) {
    for (const used of user.used) {
      getOrCreate(users, used, () => []).push(user);
      known.add(used);
    }
  }
  const reached = new Set(builds);
  for (const build of reached) for (const user of users.get(build) ?? []) reached.add(user);
  return candidates.filter((build) => reached.has(build));
}
