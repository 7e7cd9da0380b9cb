import type { Build } from '../registry/builds.js';
import { disposeBuilds, usersAmong } from '../registry/disposal.js';
import type { Registration } from '../registry/registration.js';
import { UtilityFactory } from '../registry/utilities.js';

/** What a part of a plugin threw while it stopped. */
export interface Failure {
  readonly plugin: string;
  readonly error: unknown;
}

/** The registrations of plugins that have stopped. They are still in their tables, but need their utilities no more. */
const stopped = new WeakSet<Registration>();

/**
 * Disposes of what a plugin's factories built. Before that come the utilities that asked for one of those, if their
 * registrations are among `ofPeers`, those of the plugins that are stopping too.
 */
export async function disposeUtilities(
  plugin: string,
  registrations: readonly Registration[],
  ofPeers: () => readonly Registration[],
): Promise<Failure[]> {
  for (const each of registrations) stopped.add(each);
  const own = new Set(buildsOf(registrations));
  const used = [...own].filter(({ isUsed }) => isUsed);
  const peers = new Set(used.length > 0 ? ofPeers() : []);
  const users = usersAmong(buildsOf([...peers]), used).filter((build) => !own.has(build) && !passesOn(build));
  const hasLetGo = (owner: Registration, build: Build): boolean =>
    stopped.has(owner) || (!own.has(build) && peers.has(owner));
  const failures = await disposeBuilds([...own, ...users], hasLetGo);
  return failures.map(({ registration, error }) => ({ plugin: registration.plugin ?? plugin, error }));
}

function buildsOf(registrations: readonly Registration[]): Build[] {
  return registrations.flatMap((each) => (each instanceof UtilityFactory ? each.builds : []));
}

/** Whether its factory gave the very utility that it asked for, which then stays open until its own plugin stops. */
function passesOn({ used, utility }: Build): boolean {
  return [...used].some((each) => each.utility === utility);
}
