// Whether one permission is granted at one node.
import type { Identity } from '../model/callers.js';
import type { Level } from './level.js';
import type { Answer } from './list.js';

/** The entry that says whether a permission is granted. */
export interface Ruling {
  readonly line: Answer;
  readonly level: Level;
}

/** For one caller and one permission, the rulings at levels that have been asked about. */
export type KnownRulings = Map<Level, Ruling | undefined>;

/** Among the answers of one node's lists, the heaviest counts. */
const WEIGHTS = { alwaysAllow: 4, deny: 3, allow: 2, stopInheriting: 1 };

function alwaysAllowedAt({ lists }: Level, caller: Identity, permission: string): Answer | undefined {
  for (const list of lists) {
    const line = list.alwaysAllowed?.first(caller, permission);
    if (line) return line;
  }
  return undefined;
}

function answerAt({ lists }: Level, caller: Identity, permission: string): Answer | undefined {
  let heaviest: Answer | undefined;
  for (const list of lists) {
    const line = list.answers.first(caller, permission);
    if (!line) continue;
    if (!heaviest || WEIGHTS[line.entry.kind] > WEIGHTS[heaviest.entry.kind]) heaviest = line;
  }
  return heaviest;
}

/** The nearest `alwaysAllow`, or else the nearest answer. `undefined` if no entry fits. */
export function findRuling(
  caller: Identity,
  permission: string,
  start: Level | undefined,
  known?: KnownRulings,
): Ruling | undefined {
  let nearest: Ruling | undefined;
  for (let level = start; level; level = level.above) {
    if (known?.has(level)) {
      const above = known.get(level);
      return above?.line.entry.kind === 'alwaysAllow' ? above : (nearest ?? above);
    }
    const always = alwaysAllowedAt(level, caller, permission);
    if (always) return { line: always, level };
    if (nearest) continue;
    const line = answerAt(level, caller, permission);
    if (line) nearest = { line, level };
  }
  return nearest;
}

export function isGrant(ruling: Ruling | undefined): boolean {
  const kind = ruling?.line.entry.kind;
  return kind === 'allow' || kind === 'alwaysAllow';
}
